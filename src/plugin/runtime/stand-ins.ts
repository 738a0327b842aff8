/**
 * The engine calls a thenable's `then` in a job of its own. Where nothing else gives that job its context, the engine is
 * handed a stand-in, which it treats as it would the thenable, in the same number of jobs.
 *
 * https://tc39.es/proposal-async-context/#sec-newpromiseresolvethenablejob
 */
import { isObject } from "../../base/is-object.js";
import type { Store } from "../../base/mapping.js";
import { isAwaitedDirectly, isPlainPromise } from "./promises.js";
import { currentStore } from "./store.js";

export type Settle = (value: unknown) => unknown;

/** Reads `then`. Returns what to hand to the engine, or nothing if `value` is no thenable. */
export function bindThenable(store: Store, value: object, isAwaited: boolean): object | undefined {
  let then: unknown;
  try {
    then = (value as { then?: unknown }).then;
  } catch (error) {
    return isAwaited && isAwaitedDirectly(store, value, null) ? value : throwingStandIn(error);
  }
  if (isPlainPromise(value, then) || (isAwaited && isAwaitedDirectly(store, value, then))) return value;
  return typeof then == "function" ? standIn(store, value, then as Settle) : undefined;
}

/** Gives the stand-in for `value` if it needs one, and otherwise `value`. */
export function bindIfThenable(value: unknown, isAwaited: boolean, store = currentStore()): unknown {
  return (isObject(value) && store ? bindThenable(store, value, isAwaited) : undefined) ?? value;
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

export function bindResolve(resolve: Settle): Settle {
  let called = false;
  return (value) => {
    if (called) return;
    called = true;
    resolve(bindIfThenable(value, false));
  };
}
