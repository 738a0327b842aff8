/** Finds the installed core. The runtime imports nothing from it, since the app may hold any version of it, or none. */
import type { CompilerContract } from "../../base/compiler-contract.js";
import type { Store } from "../../base/mapping.js";
import type { Registration } from "../../base/registry.js";
import { contractOfOlderCore } from "./older-cores.js";

/* eslint-disable no-var -- see index.ts */
var registry: symbol | undefined;
var lastStore: Store | undefined;
var lastContract: CompilerContract | undefined;

export function registration(): Registration | undefined {
  registry ??= Symbol.for("async-context-polyfill");
  return (globalThis as Record<symbol, Registration | undefined>)[registry];
}

export function contractOf(store: Store): CompilerContract {
  if (store !== lastStore) {
    // A call that began before an `uninstall` keeps its store, which is then no longer the registered one.
    const core = registration()?.store === store ? registration() : undefined;
    lastContract = core?.connectCompiledCode?.() ?? contractOfOlderCore(store, core?.settings);
    lastStore = store;
  }
  return lastContract!;
}

/** Absent before the polyfill is installed, and where the engine has its own `AsyncContext`. */
export function currentStore(): Store | undefined {
  const store = registration()?.store;
  // The core starts to keep async stacks when compiled code connects, so that must not wait for the first `await`.
  if (store !== lastStore && store !== undefined) contractOf(store);
  return store;
}
