import type { Store } from "../base/mapping.js";
import type { Patch } from "../base/patch.js";
import type { Backing } from "../base/registry.js";

/** A way to keep the current mapping, and to carry it across promises and `await`. */
export interface ContextBacking {
  name: Backing;
  store: Store;
  /** What the backing itself must patch, by public name. They go on before the host's patches. */
  patches: Record<string, Patch>;
}
