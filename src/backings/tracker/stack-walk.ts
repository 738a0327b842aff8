/**
 * V8 finds the `at async` lines of a stack by walking from a promise to whatever waits for it. It takes a step only if
 * the promise has exactly one reaction. Where that reaction's handler is one of the engine's resolving functions, it goes
 * on at the promise which the function would resolve. For any other handler it goes on at the promise that `then` made.
 *
 * So a wrapper around a resolving function would lead the walk astray, at `Promise.all` and at a returned promise. This
 * module lays a trail from the wrapper back to the function:
 *
 *     promise --(wrapper)--> a promise that never settles --(the resolving function, never called)--> the outer promise
 */
import { bare, isFunction } from "../../base/intrinsics.js";
import { addReaction } from "./jobs.js";

type Settle = (outcome: unknown) => void;

let isKeeping = false;

/** Whether stacks can survive. They cannot where the await hook follows every `await`, so the trail is not worth laying. */
export const keepsStacks = (): boolean => isKeeping;

export function keepStacks(keeps: boolean): void {
  isKeeping = keeps;
}

/** A promise that is resolved with this stays pending. */
const NEVER = bare({ then(): void {} });

/**
 * Does the work of `then`, and lays the trail. `wrappers` and `originals` each hold a fulfilment and a rejection handler,
 * and `then` adds the reaction. The promise that `then` makes is used up by the trail, so the caller gets another.
 */
export function thenWithTrail(
  Native: PromiseConstructor,
  then: (handlers: unknown[]) => unknown,
  wrappers: unknown[],
  originals: unknown[],
): unknown {
  let resolve!: Settle;
  let reject!: Settle;
  const derived = new Native((resolveDerived, rejectDerived) => {
    resolve = resolveDerived;
    reject = rejectDerived;
  });

  const settleThrough = (wrapper: unknown) => (outcome: unknown) => {
    // A second reaction closes the trail. Older versions of V8 crash if a walk reaches a handler of `Promise.all` or
    // `Promise.any` that has been called, and `Promise.any` captures a stack from within that call.
    addReaction(trail, undefined);
    try {
      // The fulfilment handler is a function, so a handler that is missing is the one for a rejection.
      if (isFunction(wrapper)) resolve(wrapper(outcome));
      else reject(outcome);
    } catch (error) {
      reject(error);
    }
    return NEVER;
  };

  const trail = then([settleThrough(wrappers[0]), settleThrough(wrappers[1])]) as object;
  addReaction(trail, originals[0], originals[1]);
  return derived;
}
