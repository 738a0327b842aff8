import { Miniflare } from "miniflare";
import { bundle } from "./bundle.js";

/** A date at which a worker with no flag has no `AsyncLocalStorage`, and so runs on the patched backing. */
export const COMPATIBILITY_DATE = "2026-04-01";

/** A date at which `nodejs_compat` and the new module registry are on by default. */
export const CURRENT_DATE = "2026-12-01";

/** Bundles a worker as wrangler would. `options` go to esbuild. */
export const bundleWorker = (entry, options) =>
  bundle(entry, { conditions: ["workerd", "worker", "browser"], external: ["node:*", "cloudflare:*"], ...options });

/**
 * Bundles a worker, and starts it in workerd. The caller disposes of the result.
 * `esbuild` adds to the bundler's options, and `others` are workers to run beside it; the rest go to Miniflare.
 */
export async function startWorker(entry, { flags = [], esbuild, others = [], ...options } = {}) {
  const main = {
    modules: [{ type: "ESModule", path: "worker.js", contents: await bundleWorker(entry, esbuild) }],
    compatibilityDate: COMPATIBILITY_DATE,
    compatibilityFlags: flags,
    ...options,
  };
  const workers = [main, ...others.map((other) => ({ compatibilityDate: COMPATIBILITY_DATE, ...other }))];
  const worker = new Miniflare({ cf: false, ...options, workers });
  try {
    await worker.ready;
  } catch (error) {
    await worker.dispose().catch(() => {});
    throw error;
  }
  return worker;
}
