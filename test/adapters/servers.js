import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/**
 * Starts a loopback server that answers with a description of the request, to any origin. `files` maps paths to
 * fixed answers. The body of a request for /results settles `nextResults()`.
 */
export async function startEchoServer(files = {}) {
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const [path, query] = url.split("?");
    const body = await text(request).catch(() => "");
    if (path == "/never") return;
    if (path == "/results") server.emit("results", JSON.parse(body));

    response.setHeader("cache-control", "no-store");
    response.setHeader("access-control-allow-origin", "*");
    if (path != "/no-preflight") response.setHeader("access-control-allow-headers", "*");

    if (path == "/redirect") response.writeHead(307, { location: query }).end();
    else if (!Object.hasOwn(files, path)) response.end(JSON.stringify({ method, url, headers, body }));
    else {
      response.setHeader("content-type", `text/${path.endsWith(".js") ? "javascript" : "html"}; charset=utf-8`);
      response.end(files[path]);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    nextResults: async () => (await once(server, "results", { signal: AbortSignal.timeout(200_000) }))[0],
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** The three origins of the cases, which read them from the global `ORIGINS`. */
export async function startOrigins(files) {
  const servers = await Promise.all([startEchoServer(files), startEchoServer(), startEchoServer()]);
  const [home, allowed, other] = servers.map(({ origin }) => origin);
  return {
    origins: { home, allowed, other },
    nextResults: servers[0].nextResults,
    close: () => servers.forEach((server) => server.close()),
  };
}
