import { readFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { text as readBody } from "node:stream/consumers";
import { IMPLEMENTATION_PATH } from "../job.js";
import { CLICK_PATH, type Progress, PROGRESS_PATH } from "../model.js";
import { contentType, listen, type Listening } from "./http.js";
import { sendThroughPipes } from "./pipes.js";
import type { Site } from "./site.js";

/** What the server does for the job that is running. */
export interface Session {
  wrappers?: Map<string, string>;
  onProgress(progress: Progress): void;
  click(x: number, y: number): Promise<void>;
}

export interface Server extends Listening {
  session?: Session;
}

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
    response.setHeader("cache-control", site.isCommonScript(path) ? "max-age=3600" : "no-store");
    if (body === undefined) return void response.writeHead(404).end("Not found");
    response.setHeader("content-type", contentType(path.startsWith(IMPLEMENTATION_PATH) ? "script.js" : path));
    response.setHeader("content-length", Buffer.byteLength(body));
    await sendThroughPipes(response, Buffer.from(body), searchParams.get("pipe"));
  }

  const server: Server = await listen(respond);
  return server;
}
