/**
 * Keeps the values of this module's variables. While there is no global `AsyncContext`, the current mapping is in a
 * plain variable. Once there is one, the whole mapping is the value of one of its variables, the carrier, and so it
 * flows wherever that implementation's values do.
 */
import type { AsyncContextNamespace, Variable } from "../../base/types.js";

/** Values by their variable. A mapping is copied, and never changed. */
export type Mapping = ReadonlyMap<object, unknown>;

let synchronous: Mapping = new Map();
let carrier: Variable<Mapping> | undefined;
let carriersNamespace: AsyncContextNamespace | undefined;

/** The global `AsyncContext`. A page's element with that id is a global too, but has no `Variable`. */
export function globalNamespace(): AsyncContextNamespace | undefined {
  const found = (globalThis as { AsyncContext?: AsyncContextNamespace }).AsyncContext;
  return found?.Variable && found;
}

function currentCarrier(): Variable<Mapping> | undefined {
  const namespace = globalNamespace();
  if (namespace !== carriersNamespace) {
    carriersNamespace = namespace;
    carrier = namespace && new namespace.Variable();
  }
  return carrier;
}

/** The carrier has no value outside every `run()`, and inside one that began before the polyfill was installed. */
export const currentMapping = (): Mapping => currentCarrier()?.get() ?? synchronous;

export function runInMapping<Result>(mapping: Mapping, fn: () => Result): Result {
  const variable = currentCarrier();
  if (variable) return variable.run(mapping, fn);
  const previous = synchronous;
  synchronous = mapping;
  try {
    return fn();
  } finally {
    synchronous = previous;
  }
}
