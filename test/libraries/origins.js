import { text } from "node:stream/consumers";
import { startServer } from "../support/server.js";

async function echo(request) {
  const { method, url, headers } = request;
  return JSON.stringify({ method, url, headers, body: await text(request).catch(() => "") });
}

/** Any origin may ask, and gets a description of its request. */
const ROUTES = {
  "*": echo,
  "/never"() {},
  "/no-preflight": (request, response) => (response.removeHeader("access-control-allow-headers"), echo(request)),
  /** `/redirect?URL` answers 307, and `/redirect?URL` with a header `x-status` that status. `x-policy` names a referrer policy for it. */
  "/redirect"(request, response) {
    const status = request.method == "OPTIONS" ? 204 : (request.headers["x-status"] ?? 307);
    if (request.headers["x-policy"]) response.setHeader("referrer-policy", request.headers["x-policy"]);
    request
      .resume()
      .on("end", () => response.writeHead(+status, { location: request.url.replace(/^.*?\?/, "") }).end());
  },
  /** Redirects to a path that is not ASCII, as raw bytes in the encoding that `/raw-redirect?ENCODING` names. */
  "/raw-redirect"(request, response) {
    const head = "HTTP/1.1 302 Found\r\nLocation: /caf\u00e9?\u00fc\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";
    response.socket.end(Buffer.from(head, request.url.split("?")[1]));
  },
  "/status": (request, response) => void response.writeHead(+request.url.split("?")[1], { "x-kept": "1" }).end("text"),
};

/** The three origins of the cases, which read them from the global `ORIGINS`. `files` are more routes for `home`. */
export async function startOrigins(files = {}) {
  const headers = { "access-control-allow-origin": "*", "access-control-allow-headers": "*" };
  const servers = await Promise.all([files, {}, {}].map((own) => startServer(Object.assign(own, ROUTES), { headers })));
  const [home, allowed, other] = servers.map(({ origin }) => origin);
  return { origins: { home, allowed, other }, close: () => Promise.all(servers.map((server) => server.close())) };
}
