import { install } from "./install.js";
import type * as spec from "../base/types.js";

export type { Snapshot, Variable, VariableOptions } from "../base/types.js";

/** The engine's `AsyncContext` where it has one, and otherwise the polyfill's. Also installed as a global. */
export const AsyncContext: spec.AsyncContextNamespace = install().AsyncContext;

// eslint-disable-next-line @typescript-eslint/no-namespace -- a namespace is the only way to write `AsyncContext.Variable<T>`
export declare namespace AsyncContext {
  type Variable<T> = spec.Variable<T>;
  type VariableOptions<T> = spec.VariableOptions<T>;
  type Snapshot = spec.Snapshot;
}

declare global {
  var AsyncContext: spec.AsyncContextNamespace;
  // These are interfaces so that the declarations of two installed versions merge. Two aliases of one name would clash.
  /* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type */
  namespace AsyncContext {
    interface Variable<T> extends spec.Variable<T> {}
    interface VariableOptions<T> extends spec.VariableOptions<T> {}
    interface Snapshot extends spec.Snapshot {}
  }
}
