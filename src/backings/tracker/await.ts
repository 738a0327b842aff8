import { AsyncContextSnapshot, type Callable } from "../../base/mapping.js";
import { apply, bare, defineProperty } from "../../base/intrinsics.js";
import type { Patch } from "../../base/patch.js";
import { promiseOf } from "../../base/realm.js";
import { redefine } from "../../base/transaction.js";
import { isOwnRead } from "./jobs.js";
import { followReaction, hasSegments } from "./tracker.js";

/** The promise whose next read of `constructor` is to be let pass. */
let exempt: unknown;
let knownSettled: unknown;

export const exemptNextRead = (promise: unknown): unknown => (exempt = promise);

/** Calls one of the engine's functions, whose read of `promise.constructor` is no await. */
export function callExempt(promise: unknown, native: Callable, self: unknown, args: unknown[]): unknown {
  exempt = promise;
  try {
    return apply(native, self, args);
  } finally {
    exempt = undefined;
  }
}

/** A reaction to a settled promise joins the queue at once, so its segment is enough. */
export const noteSettled = (promise: unknown): unknown => (knownSettled = promise);

/**
 * `await promise` reads `promise.constructor` just before it adds its reaction: the one hook that it has.
 *
 * https://tc39.es/ecma262/#sec-promise-resolve
 */
export const awaitHook: Patch = (realm) => {
  const Native = promiseOf(realm);

  const hook = (owner: object, constructor: unknown): PropertyDescriptor => ({
    configurable: true,
    get(this: object) {
      if (isOwnRead()) return;
      if (this === exempt) exempt = undefined;
      else if (this === knownSettled && hasSegments()) AsyncContextSnapshot();
      // With any other constructor the engine goes through `then`.
      else if (constructor === Native && this !== Native.prototype) {
        try {
          followReaction(this);
        } catch {
          // It inherits from Promise.prototype, but is no promise.
        }
      }
      return constructor;
    },
    // It goes through the descriptor, so that it fails once the owner is frozen.
    set(this: object, value: unknown) {
      const isOwn = this === owner;
      const descriptor = isOwn || value === Native ? hook(this, value) : { value, writable: true, configurable: true };
      defineProperty(this, "constructor", bare(isOwn ? descriptor : { ...descriptor, enumerable: true }));
    },
  });

  redefine(Native.prototype, "constructor", hook(Native.prototype, Native));
};
