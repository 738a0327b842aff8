import { Miniflare } from "miniflare";
import { bundle } from "./bundle.js";

export const COMPATIBILITY_DATE = "2026-04-01";

/**
 * Bundles a worker as wrangler would, and starts it in workerd. The caller disposes of the result.
 * `esbuild` adds to the bundler's options; the rest go to Miniflare.
 */
export async function startWorker(entry, { flags = [], esbuild, ...options } = {}) {
  const script = await bundle(entry, {
    conditions: ["workerd", "worker", "browser"],
    external: ["node:*", "cloudflare:*"],
    ...esbuild,
  });
  const worker = new Miniflare({
    cf: false,
    modules: [{ type: "ESModule", path: "worker.js", contents: script }],
    compatibilityDate: COMPATIBILITY_DATE,
    compatibilityFlags: flags,
    ...options,
  });
  try {
    await worker.ready;
  } catch (error) {
    await worker.dispose().catch(() => {});
    throw error;
  }
  return worker;
}
