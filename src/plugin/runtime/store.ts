import type { Mapping, Store } from "../../base/mapping.js";
import type { Registration } from "../../base/registry.js";

/* eslint-disable no-var -- see index.ts */
var registry: symbol | undefined;
var lastStore: Store | undefined;
var lastStoreHasTracker: boolean | undefined;

function registration(): Registration | undefined {
  registry ??= Symbol.for("async-context-polyfill");
  return (globalThis as Record<symbol, Registration | undefined>)[registry];
}

/** Absent before the polyfill is installed, and where the engine has its own `AsyncContext`. */
export function currentStore(): Store | undefined {
  return registration()?.store;
}

/** Whether a job that the engine queues by itself runs in the mapping that was current then. */
export function hasTracker(store: Store): boolean {
  if (store !== lastStore) {
    const { awaitDepth, disable = [] } = (registration()?.settings ?? {}) as {
      awaitDepth?: number;
      disable?: string[];
    };
    lastStore = store;
    lastStoreHasTracker = !!store.swap && !!awaitDepth && !disable.includes("await") && !disable.includes("promise");
  }
  return lastStoreHasTracker!;
}

/** The store's own empty mapping where that is at hand, because the tracker has nothing to do in it. */
export function emptyMapping(store: Store): Mapping {
  const mapping = store.snapshot();
  return mapping.length ? [] : mapping;
}
