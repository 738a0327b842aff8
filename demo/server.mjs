import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { Miniflare } from "miniflare";

/** Bundles the worker as wrangler would, and runs it in workerd with no compatibility flag. Port 0 is any free one. */
export async function startDemo(port) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("worker.js", import.meta.url))],
    bundle: true,
    write: false,
    format: "esm",
    conditions: ["workerd"],
  });
  const workerd = new Miniflare({
    modules: [{ type: "ESModule", path: "worker.js", contents: outputFiles[0].text }],
    compatibilityDate: "2026-04-01",
    host: "127.0.0.1",
    port,
    cf: false,
  });
  try {
    return { url: (await workerd.ready).href, stop: () => workerd.dispose() };
  } catch (error) {
    await workerd.dispose().catch(() => {});
    throw error;
  }
}
