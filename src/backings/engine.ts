import type { MappingCell } from "../base/compiler-contract.js";
import { apply, isArray } from "../base/intrinsics.js";
import { type Callable, EMPTY, type Mapping } from "../base/mapping.js";
import { NativePromise } from "../base/probes.js";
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

  function snapshot(): Mapping {
    const stored = (storage.getStore() as Mapping | MappingCell | undefined) ?? EMPTY;
    return isArray(stored) ? stored : (stored as MappingCell).mapping;
  }

  const run = (stored: Mapping | MappingCell, fn: Callable, self: unknown, args: ArrayLike<unknown>): unknown =>
    storage.run(stored, () => apply(fn, self, args) as unknown);

  return {
    name: "engine",
    store: { snapshot, run },
    connectCompiledCode: () => ({ empty: EMPTY, followsJobs: false, NativePromise, runInCell: run }),
  };
}
