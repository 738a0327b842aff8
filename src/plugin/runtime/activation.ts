import type { Mapping, Store } from "../../base/mapping.js";
import { isObject } from "../../base/is-object.js";
import { currentStore, emptyMapping } from "./store.js";
import { bindThenable, isLeftToTracker } from "./thenables.js";

/**
 * One call of an async function or generator. Its context never changes, so it is swapped in after every resumption and
 * out before every suspension. `pause` and `resume` do nothing the second time, so a call too many is harmless.
 */
export interface Activation {
  store: Store | undefined;
  /** The call's mapping. Copies of the runtime share activations, so this keeps its released name. */
  frame: Mapping | undefined;
  /** The mapping to go back to. Set exactly while the body runs. */
  outer: Mapping | undefined;
  /** An awaited object that is no thenable. The engine awaits `undefined` instead, and does not read `then` again. */
  held: object | undefined;
}

export function enter(): Activation {
  const store = currentStore();
  const mapping = store?.snapshot();
  return { store, frame: mapping, outer: mapping, held: undefined };
}

export function enterModule(): Activation {
  const activation: Activation = { store: undefined, frame: undefined, outer: undefined, held: undefined };
  resume(activation);
  return activation;
}

export function pause<Value>(activation: Activation, value?: Value): Value | undefined {
  const { outer } = activation;
  if (outer !== undefined) {
    activation.outer = undefined;
    activation.store!.swap?.(outer);
  }
  return value;
}

export function resume(activation: Activation, value?: unknown): unknown {
  if (activation.outer === undefined) {
    // What began before the install began in the empty context.
    const store = (activation.store ??= currentStore());
    if (store !== undefined) activation.outer = store.swap?.((activation.frame ??= emptyMapping(store)));
  }
  const { held } = activation;
  if (held === undefined) return value;
  activation.held = undefined;
  return held;
}

/** `await value` is compiled to `resume(activation, await suspend(activation, value))`. */
export function suspend(activation: Activation, value: unknown): unknown {
  if (isObject(value) && activation.store !== undefined && !isLeftToTracker(activation)) {
    const bound = bindThenable(activation.store, value, true);
    if (bound === undefined) activation.held = value;
    value = bound;
  }
  return pause(activation, value);
}

export function leave(activation: Activation): void {
  pause(activation);
  activation.frame = undefined;
}

/** Calls `import()` in the empty context, for code that version 0.1.0 compiled. */
export function detach(load: (...parts: unknown[]) => unknown, ...parts: unknown[]): unknown {
  const store = currentStore();
  return store ? store.run(emptyMapping(store), load, undefined, parts) : load(...parts);
}
