/** The places, other than `await`, where compiled code hands the engine a value that may be a thenable. */
import { isObject } from "../../base/is-object.js";
import { type Activation, announceAwait, isLeftToTracker } from "./activation.js";
import { promisePrototype } from "./promise-prototype.js";
import { bindIfThenable, bindResolve, type Settle } from "./stand-ins.js";
import { contractOf, currentStore } from "./store.js";

function bind(value: unknown, isAwaited: boolean, activation: Activation | undefined): unknown {
  if (!isObject(value) || (activation && isLeftToTracker(activation))) return value;
  return bindIfThenable(value, isAwaited, activation?.store);
}

/** For a value that is about to resolve a promise, as the result of an async function does. */
export function settle(value: unknown, activation?: Activation): unknown {
  return bind(value, false, activation);
}

/** For a value that the engine is about to await by itself, as the operand of `yield` in an async generator. */
export function awaited(value: unknown, activation?: Activation): unknown {
  const bound = bind(value, true, activation);
  if (activation) announceAwait(activation, bound);
  return bound;
}

/**
 * For what an async generator yields. In current workerd, `AsyncLocalStorage` loses its store when that is a primitive
 * and another call of `next` is waiting. A promise keeps the store, and takes the same number of jobs.
 */
export function yielded({ store }: Activation, value?: unknown): unknown {
  if (!store || store.swap || isObject(value)) return value;
  return (promisePrototype().constructor as PromiseConstructor).resolve(value);
}

/** Another library's promise may treat thenables of its own kind specially, so it gets no stand-in. */
function needsBinding(constructor: unknown): boolean {
  const store = currentStore();
  return store !== undefined && !contractOf(store).followsJobs && constructor === promisePrototype().constructor;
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
