import { AsyncContextSnapshot, EMPTY } from "../../base/mapping.js";
import { replaceArgument } from "../../base/bind.js";
import { apply, isFunction, isObject } from "../../base/intrinsics.js";
import { type Patch, patchFunction } from "../../base/patch.js";
import { promiseOf } from "../../base/realm.js";
import { bindThenable } from "../../base/thenable.js";
import { callExempt, exemptNextRead, noteSettled } from "./await.js";
import { hasSegments } from "./tracker.js";

/**
 * Gives what to make a promise of in place of `value`. The engine queues a thenable's job at once. With segments that
 * job joins the right one, and without them the thenable has to be bound to the current mapping.
 */
export const adopt = (value: unknown, Native: PromiseConstructor): unknown =>
  hasSegments() || AsyncContextSnapshot() === EMPTY || value instanceof Native ? value : bindThenable(value, Native);

/** Patches the functions that make a promise of a value. They read a promise's `constructor`, but do not await it. */
export const patchResolve: Patch = (realm) => {
  const Native = promiseOf(realm);

  patchFunction(Native, "resolve", (native, self, args) => {
    const value = args.length > 0 ? args[0] : undefined;
    const promise = callExempt(value, native, self, [adopt(value, Native)]);
    return self === Native && !isObject(value) ? noteSettled(promise) : promise;
  });

  // V8's `try` reads the constructor of its callback's result, and may then hand that promise on with no handler.
  patchFunction(Native, "try", (native, self, args) => {
    replaceArgument(args, 0, (callback) =>
      isFunction(callback)
        ? (...rest: unknown[]) => exemptNextRead(adopt(apply(callback, undefined, rest), Native))
        : callback,
    );
    return callExempt(undefined, native, self, args);
  });
};
