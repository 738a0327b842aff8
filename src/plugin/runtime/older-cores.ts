/** A core from before version 0.2.0 offers no contract. This works one out from what such a core does show. */
import type { CompilerContract, MappingCell } from "../../base/compiler-contract.js";
import type { Callable, Store } from "../../base/mapping.js";
import { promisePrototype } from "./promise-prototype.js";

interface OlderSettings {
  awaitDepth?: number;
  disable?: string[];
}

/** Such a store takes only arrays. So the call runs in a copy of the cell's mapping, which a new mapping overwrites. */
function runInCopy(store: Store, cell: MappingCell, fn: Callable, self: unknown, args: ArrayLike<unknown>): unknown {
  const copy = cell.mapping.slice();
  Object.defineProperty(cell, "mapping", { set: (mapping: unknown[]) => copy.splice(0, Infinity, ...mapping) });
  return store.run(copy, fn, self, args);
}

export function contractOfOlderCore(store: Store, { awaitDepth, disable = [] }: OlderSettings = {}): CompilerContract {
  const current = store.snapshot();
  return {
    empty: current.length == 0 ? current : [],
    followsJobs: !!store.swap && !!awaitDepth && !disable.includes("await") && !disable.includes("promise"),
    NativePromise: promisePrototype().constructor as PromiseConstructor,
    runInCell: (cell, fn, self, args) => runInCopy(store, cell, fn, self, args),
  };
}
