import { IN_WORKERD } from "../../base/probes.js";
import { deferPatching } from "../../base/transaction.js";

/** The classes that `cloudflare:workers` exports. They have no global names. */
type WorkersModule = Record<"DurableObject" | "RpcPromise" | "RpcProperty", { prototype: object }>;

/** Vercel's builds replace this name by a string and drop the import, for which they would refuse to deploy. */
declare const EdgeRuntime: unknown;

/**
 * Patches the module's classes once it has arrived. At a worker's top level that takes a few microtasks, so it is done
 * before the first request. The specifier is computed, so that no bundler tries to resolve it.
 */
export function patchWorkersModule(change: (workers: WorkersModule) => void): void {
  if (typeof EdgeRuntime == "undefined" && IN_WORKERD) {
    const patchLater = deferPatching();
    import(/* webpackIgnore: true */ /* @vite-ignore */ `cloudflare:${IN_WORKERD && "workers"}`)
      .then((workers: WorkersModule) => patchLater(() => change(workers)))
      // The service worker syntax has no modules. esbuild takes a `catch` to mean that the module may be absent.
      .catch(() => {});
  }
}
