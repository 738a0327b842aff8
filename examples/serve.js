/** What the examples share in place of a deployment: a bundler, and a local workerd. */
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { Miniflare } from "miniflare";

/** Bundles the module at a file URL. `async` functions stay as they are. */
export async function bundle(url, options) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(url)],
    bundle: true,
    format: "esm",
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}

/** Serves a worker, with no compatibility flag, on a free port until the process is stopped. */
export async function serveWorker(url, { alias, bindings } = {}) {
  const contents = await bundle(url, { conditions: ["workerd", "browser"], alias });
  const worker = new Miniflare({
    modules: [{ type: "ESModule", path: "worker.js", contents }],
    compatibilityDate: "2026-04-01",
    cf: false,
    bindings,
  });
  console.log(`Ready on ${await worker.ready}`);
}
