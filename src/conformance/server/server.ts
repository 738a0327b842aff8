import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { text as readBody } from "node:stream/consumers";
import { messageOf } from "../errors.js";
import { IMPLEMENTATION_PATH } from "../job.js";
import { CLICK_PATH, type Progress, PROGRESS_PATH } from "../model.js";
import { sendThroughPipes } from "./pipes.js";
import type { Site } from "./site.js";

/** What the server does for the job that is running. */
export interface Session {
  wrappers?: Map<string, string>;
  onProgress(progress: Progress): void;
  click(x: number, y: number): Promise<void>;
}

export interface Server {
  origin: string;
  session?: Session;
  close(): void;
}

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".gif": "image/gif",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".mjs": "text/javascript; charset=utf-8",
  ".mp4": "video/mp4",
  ".ogg": "audio/ogg",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".vtt": "text/vtt",
  ".wasm": "application/wasm",
  ".wav": "audio/wav",
  ".webm": "video/webm",
  ".xml": "application/xml",
};

/** Serves `site` on a free loopback port. */
export async function startServer(site: Site): Promise<Server> {
  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { pathname, searchParams } = new URL(request.url!, server.origin);
    const path = decodeURIComponent(pathname);
    const posted = await readBody(request);
    const { session } = server;
    if (path == PROGRESS_PATH) {
      session?.onProgress(JSON.parse(posted) as Progress);
      return void response.writeHead(204).end();
    }
    if (path == CLICK_PATH) {
      const { x, y } = JSON.parse(posted) as { x: number; y: number };
      await session?.click(x, y);
      return void response.writeHead(204).end();
    }
    const file = site.file(path);
    const body = session?.wrappers?.get(path) ?? site.text(path) ?? (file && readFileSync(file));
    response.setHeader("cache-control", "no-store");
    if (body === undefined) return void response.writeHead(404).end("Not found");
    const extension = path.startsWith(IMPLEMENTATION_PATH) ? ".js" : extname(path);
    response.setHeader("content-type", TYPES[extension] ?? "application/octet-stream");
    response.setHeader("content-length", Buffer.byteLength(body));
    await sendThroughPipes(response, Buffer.from(body), searchParams.get("pipe"));
  }

  // With no keep-alive timeout, no request is lost on a connection that the server has just closed.
  const http = createServer({ keepAliveTimeout: 0 }, (request, response) =>
    respond(request, response).catch((error) => {
      if (response.headersSent) return response.destroy();
      response.removeHeader("content-length");
      response.writeHead(500, { "content-type": TYPES[".txt"] }).end(messageOf(error));
    }),
  );
  await once(http.listen(0, "127.0.0.1"), "listening");
  const server: Server = {
    origin: `http://127.0.0.1:${(http.address() as AddressInfo).port}`,
    close: () => http.close().closeAllConnections(),
  };
  return server;
}
