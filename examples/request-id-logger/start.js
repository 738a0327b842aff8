import { serveWorker } from "../serve.js";

await serveWorker(new URL("worker.js", import.meta.url));
