/** How `await` is followed by default, with `preserve: "order"`. */
import { AsyncContextSnapshot, type Callable } from "../../base/mapping.js";
import { apply, bare, defineProperty } from "../../base/intrinsics.js";
import { promiseOf, type Realm } from "../../base/realm.js";
import { redefine } from "../../base/transaction.js";
import { isOwnRead } from "./jobs.js";
import { followReaction, hasSegments } from "./tracker.js";

/** How a native `await` is followed: by the hook below, by the stand-in of stand-in.ts, or not at all. */
export type AwaitMode = "hook" | "stand-in" | "off";

const NativeTypeError = TypeError;

/** The promise whose next read of `constructor` is not to be taken for an `await`. */
let exempt: unknown;
let knownSettled: unknown;

export const exemptNextRead = (promise: unknown): unknown => (exempt = promise);

export const hasExemption = (): boolean => exempt !== undefined;

/** Calls one of the engine's functions that reads `promise.constructor` and does not await the promise. */
export function callExempt(promise: unknown, native: Callable, self: unknown, args: unknown[]): unknown {
  exempt = promise;
  try {
    return apply(native, self, args);
  } finally {
    exempt = undefined;
  }
}

/** A reaction to a settled promise joins the queue at once, in the current segment, so it needs no enter and no leave. */
export const noteSettled = (promise: unknown): unknown => (knownSettled = promise);

/**
 * Takes a read of `promise.constructor` for an `await`, unless it is known to be none. `isNative` says whether the read
 * gives the engine's own class.
 */
export function followRead(promise: object, isNative: boolean): void {
  if (promise === exempt) exempt = undefined;
  else if (promise === knownSettled && hasSegments()) AsyncContextSnapshot();
  // With any other constructor the engine calls `then`, which is patched.
  else if (isNative) {
    try {
      followReaction(promise);
    } catch (error) {
      // A TypeError means that the object inherits from `Promise.prototype` but is no promise. Anything else is a full
      // stack, and the `await` must fail too: it would otherwise resume in the mapping of whoever resolves it.
      if (!(error instanceof NativeTypeError)) throw error;
    }
  }
}

/**
 * `await promise` reads `promise.constructor` just before it adds its reaction. That read is the only part of an `await`
 * that script can see, so the property becomes a getter.
 *
 * https://tc39.es/ecma262/#sec-promise-resolve
 */
export function awaitHook(realm: Realm, onRead = followRead): void {
  const Native = promiseOf(realm);

  const hook = (owner: object, constructor: unknown): PropertyDescriptor => ({
    configurable: true,
    get(this: object) {
      if (isOwnRead()) return;
      onRead(this, constructor === Native && this !== Native.prototype);
      return constructor;
    },
    // An assignment keeps the hook. It goes through `defineProperty`, so that it fails once the owner is frozen.
    set(this: object, value: unknown) {
      if (this === owner) {
        defineProperty(owner, "constructor", bare({ configurable: true }));
        constructor = value;
      } else {
        const descriptor = value === Native ? hook(this, value) : { value, writable: true, configurable: true };
        defineProperty(this, "constructor", bare({ ...descriptor, enumerable: true }));
      }
    },
  });

  redefine(Native.prototype, "constructor", hook(Native.prototype, Native));
}
