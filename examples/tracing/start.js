import { readFile } from "node:fs/promises";
import { bundle, serveWorker } from "../serve.js";
import { startBackend } from "./backend.js";

const beside = (name) => new URL(name, import.meta.url);

const BACKEND = await startBackend(
  new Map([
    ["/", ["text/html", await readFile(beside("index.html"))]],
    ["/page.js", ["text/javascript", await bundle(beside("page.js"))]],
  ]),
);
await serveWorker(beside("worker.js"), { bindings: { BACKEND } });
