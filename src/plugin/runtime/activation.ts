import type { Mapping, Store } from "../../base/mapping.js";
import { isObject } from "../../base/is-object.js";
import { reactTo } from "./promises.js";
import { bindThenable } from "./stand-ins.js";
import { contractOf, currentStore } from "./store.js";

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
  /** The object that the engine is awaiting now. */
  awaiting: object | undefined;
}

export function enter(): Activation {
  const store = currentStore();
  const mapping = store?.snapshot();
  return { store, frame: mapping, outer: mapping, held: undefined, awaiting: undefined };
}

export function enterModule(): Activation {
  const activation = { store: undefined, frame: undefined, outer: undefined, held: undefined, awaiting: undefined };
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
  // A rejection skips the call that has a value, and reaches one in a `catch` or a `finally`.
  if (activation.awaiting !== undefined) endAwait(activation, arguments.length < 2);
  if (activation.outer === undefined) {
    // What began before the install began in the empty context.
    const store = (activation.store ??= currentStore());
    if (store !== undefined) activation.outer = store.swap?.((activation.frame ??= contractOf(store).empty));
  }
  const { held } = activation;
  if (held === undefined) return value;
  activation.held = undefined;
  return held;
}

/**
 * Whether the tracker will give a thenable's job its context, so that the value need not even be looked at. The engine
 * queues that job after the activation has paused, so the mapping that it goes back to has to be its own.
 */
export function isLeftToTracker({ store, frame: mapping, outer }: Activation): boolean {
  return store !== undefined && outer === mapping && contractOf(store).followsJobs;
}

/** Keeps the tracker's reactions off `value`. They are not needed, and V8 would lose the async stack at that promise. */
export function announceAwait(activation: Activation, value: unknown): void {
  if (activation.store === undefined || !isObject(value)) return;
  activation.awaiting = value;
  contractOf(activation.store).willAwait?.(value);
}

/** Tells `/errors`, if it is loaded, what the `await` threw. The promise has settled, so a reaction harms no stack now. */
function endAwait(activation: Activation, mayHaveThrown: boolean): void {
  const { awaiting, frame: mapping } = activation;
  const store = activation.store!;
  const contract = contractOf(store);
  activation.awaiting = undefined;
  if (mayHaveThrown && store.onError && mapping) {
    contract.willAwait?.(awaiting);
    reactTo(store, awaiting!, (reason) => store.onError?.(reason, mapping));
  }
  contract.willAwait?.(undefined);
}

/** `await value` is compiled to `resume(activation, await suspend(activation, value))`. */
export function suspend(activation: Activation, value: unknown): unknown {
  if (isObject(value) && activation.store !== undefined && !isLeftToTracker(activation)) {
    const bound = bindThenable(activation.store, value, true);
    if (bound === undefined) activation.held = value;
    value = bound;
  }
  announceAwait(activation, value);
  return pause(activation, value);
}

/** With the plugin's option `errors`, what an async function throws passes through here. */
export function thrown({ store, frame: mapping }: Activation, error: unknown): unknown {
  if (mapping) store?.onError?.(error, mapping);
  return error;
}

export function leave(activation: Activation): void {
  if (activation.awaiting !== undefined) endAwait(activation, true);
  pause(activation);
  activation.frame = undefined;
}

/** Calls `import()` in the empty context, where compiled code cannot do that by itself. */
export function detach(load: (...parts: unknown[]) => unknown, ...parts: unknown[]): unknown {
  const store = currentStore();
  return store ? store.run(contractOf(store).empty, load, undefined, parts) : load(...parts);
}
