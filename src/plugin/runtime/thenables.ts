/**
 * The engine calls a thenable's `then` in a job of its own. Where nothing else gives that job its context, the engine is
 * handed a stand-in, which it treats as it would the thenable, in the same number of jobs.
 *
 * https://tc39.es/proposal-async-context/#sec-newpromiseresolvethenablejob
 */
import type { Store } from "../../base/mapping.js";
import { isObject } from "../../base/is-object.js";
import type { Activation } from "./activation.js";
import { isAwaitedDirectly, isPlainPromise, promisePrototype } from "./promises.js";
import { currentStore, hasTracker } from "./store.js";

type Settle = (value: unknown) => unknown;

/** Reads `then`. Returns what to hand to the engine, or nothing if `value` is no thenable. */
export function bindThenable(store: Store, value: object, isAwaited: boolean): object | undefined {
  let then: unknown;
  try {
    then = (value as { then?: unknown }).then;
  } catch (error) {
    return isAwaited && isAwaitedDirectly(value, null) ? value : throwingStandIn(error);
  }
  if (isPlainPromise(value, then) || (isAwaited && isAwaitedDirectly(value, then))) return value;
  return typeof then == "function" ? standIn(store, value, then as Settle) : undefined;
}

function throwingStandIn(error: unknown): object {
  return {
    get then() {
      throw error;
    },
  };
}

function standIn(store: Store, thenable: object, then: Settle): object {
  const mapping = store.snapshot();
  // The job that resumes the awaiter is queued in its own mapping, so the tracker never takes it for the resolver's.
  const inMapping = (settler: Settle, result: unknown) => store.run(mapping, settler, undefined, [result]);
  return {
    then: (resolve: Settle, reject: Settle) =>
      store.run(mapping, then, thenable, [
        bindResolve((result) => inMapping(resolve, result)),
        (reason: unknown) => inMapping(reject, reason),
      ]),
  };
}

/**
 * Whether the tracker will give the job its context, so that the value need not even be looked at. The engine queues
 * the job after the activation has paused, so the mapping that it goes back to has to be its own.
 */
export function isLeftToTracker({ store, frame: mapping, outer }: Activation): boolean {
  return store !== undefined && outer === mapping && hasTracker(store);
}

function bind(value: unknown, isAwaited: boolean, activation: Activation | undefined): unknown {
  if (!isObject(value) || (activation && isLeftToTracker(activation))) return value;
  const store = activation?.store ?? currentStore();
  return (store && bindThenable(store, value, isAwaited)) ?? value;
}

/** For a value that is about to resolve a promise, as the result of an async function does. */
export function settle(value: unknown, activation?: Activation): unknown {
  return bind(value, false, activation);
}

/** For a value that the engine is about to await by itself, as the operand of `yield` in an async generator. */
export function awaited(value: unknown, activation?: Activation): unknown {
  return bind(value, true, activation);
}

function bindResolve(resolve: Settle): Settle {
  let called = false;
  return (value) => {
    if (called) return;
    called = true;
    resolve(settle(value));
  };
}

/** Another library's promise may treat thenables of its own kind specially, so it gets no stand-in. */
function needsBinding(constructor: unknown): boolean {
  const store = currentStore();
  return store !== undefined && !hasTracker(store) && constructor === promisePrototype().constructor;
}

/** `new Promise(run)` is compiled to `new Promise(executor(Promise, run))`. */
export function executor(constructor: unknown, run: unknown): unknown {
  if (typeof run != "function" || !needsBinding(constructor)) return run;
  return (resolve: Settle, reject: Settle) => run(bindResolve(resolve), reject);
}

/** Takes the argument of `Promise.resolve`. */
export function resolution(constructor: unknown, value: unknown): unknown {
  return isObject(value) && needsBinding(constructor) ? awaited(value) : value;
}

/** Takes the result of `Promise.withResolvers()`. */
export function resolvers(constructor: unknown, result: { resolve: Settle }): unknown {
  if (needsBinding(constructor)) result.resolve = bindResolve(result.resolve);
  return result;
}
