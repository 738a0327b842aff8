import type { CompilerContract } from "../base/compiler-contract.js";
import type { Store } from "../base/mapping.js";
import type { Backing } from "../base/registry.js";

/** A way to keep the current mapping, and to carry it across promises and `await`. */
export interface ContextBacking {
  name: Backing;
  store: Store;
  connectCompiledCode(): CompilerContract;
}
