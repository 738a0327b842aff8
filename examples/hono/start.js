import { serveWorker } from "../serve.js";

await serveWorker(new URL("app.js", import.meta.url), {
  alias: { "node:async_hooks": "async-context-polyfill/async-hooks" },
});
