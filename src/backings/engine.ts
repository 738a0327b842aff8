import { apply } from "../base/intrinsics.js";
import { EMPTY, type Mapping } from "../base/mapping.js";
import type { ContextBacking } from "./backing.js";

/** The part of Node's `AsyncLocalStorage` that the engine backing uses. */
export type AsyncLocalStorageClass = new () => {
  getStore(): unknown;
  run<Result>(store: unknown, callback: () => Result): Result;
};

interface Host {
  AsyncLocalStorage?: AsyncLocalStorageClass;
  EdgeRuntime?: unknown;
  process?: { getBuiltinModule?(id: string): Host | undefined };
}

/**
 * Finds the engine's class with no `import`, which a browser or a flagless worker could not resolve.
 * A global of that name is trusted on Vercel's edge runtime alone: in a page it is some library's imitation.
 */
export function findAsyncLocalStorage(host = globalThis as Host): AsyncLocalStorageClass | undefined {
  return (host.EdgeRuntime ? host : host.process?.getBuiltinModule?.("node:async_hooks"))?.AsyncLocalStorage;
}

/** The engine carries the mapping across promises, and across most of its host's callbacks. */
export function engineBacking(AsyncLocalStorage: AsyncLocalStorageClass): ContextBacking {
  const storage = new AsyncLocalStorage();
  return {
    name: "engine",
    store: {
      snapshot: () => (storage.getStore() as Mapping | undefined) ?? EMPTY,
      run: (mapping, fn, self, args) => storage.run(mapping, () => apply(fn, self, args) as unknown),
    },
    patches: {},
  };
}
