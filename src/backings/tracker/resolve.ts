import { AsyncContextSnapshot, EMPTY } from "../../base/mapping.js";
import { replaceArgument } from "../../base/bind.js";
import { apply, isFunction, isObject } from "../../base/intrinsics.js";
import { beforeCall, type Patch, patchFunction } from "../../base/patch.js";
import { promiseOf } from "../../base/realm.js";
import { bindThenable } from "../../base/thenable.js";
import { callExempt, exemptNextRead, noteSettled } from "./await.js";
import { hasSegments } from "./tracker.js";

/** The functions that make a promise of a value. They read a promise's `constructor`, but do not await it. */
export const patchResolve: Patch = (realm) => {
  const Native = promiseOf(realm);

  /** The engine queues a thenable's job at once. With segments, that is in the right one. */
  const adopt = (value: unknown): unknown =>
    hasSegments() || AsyncContextSnapshot() === EMPTY || value instanceof Native ? value : bindThenable(value, Native);

  patchFunction(Native, "resolve", (native, self, args) => {
    const value = args.length ? args[0] : undefined;
    const promise = callExempt(value, native, self, [adopt(value)]);
    return self === Native && !isObject(value) ? noteSettled(promise) : promise;
  });

  // V8's `try` reads the constructor of its callback's result, and may then hand that promise on unhandled.
  patchFunction(Native, "try", (native, self, args) => {
    replaceArgument(args, 0, (callback) =>
      isFunction(callback) ? (...rest: unknown[]) => exemptNextRead(adopt(apply(callback, undefined, rest))) : callback,
    );
    return callExempt(undefined, native, self, args);
  });

  // `finally` adopts its handler's result out of sight of `resolve`.
  if (!hasSegments()) {
    patchFunction(
      Native.prototype,
      "finally",
      beforeCall((_, args) =>
        replaceArgument(args, 0, (handler) => (isFunction(handler) ? () => adopt(handler()) : handler)),
      ),
    );
  }
};
