/**
 * An `AsyncContext` for libraries. It patches nothing and defines no global, so the app decides whether to install the
 * polyfill, and with which options. docs/library-authors.md says how it behaves before and after that.
 */
import type * as spec from "../../base/types.js";
import { globalNamespace } from "./mapping.js";
import { Snapshot, Variable } from "./stand-ins.js";

export type { Snapshot, Variable, VariableOptions } from "../../base/types.js";

/**
 * The engine's `AsyncContext` or an installed polyfill's, even one that is installed later. Until there is one, a value
 * lasts for the synchronous part of its `run()`, and a read after that gives the default.
 */
export const AsyncContext: spec.AsyncContextNamespace = globalNamespace() ?? { Variable, Snapshot };

// eslint-disable-next-line @typescript-eslint/no-namespace -- a namespace is the only way to write `AsyncContext.Variable<T>`
export declare namespace AsyncContext {
  type Variable<T> = spec.Variable<T>;
  type VariableOptions<T> = spec.VariableOptions<T>;
  type Snapshot = spec.Snapshot;
}
