/**
 * Follows the promises of a window that has not joined this installation: a popup, or a popup's opener. The two windows
 * share one queue of microtasks, so code that waits for the other's promise would read the resolver's value.
 *
 * The other window may have a tracker of its own, for its own variables. The two do not disturb each other, because each
 * only adds jobs to the queue. It may also outlive this window, so nothing that it waits for may depend on our jobs.
 */
import { asHandlerLike, bindCallback, replaceArgument } from "../../base/bind.js";
import { AsyncContextSnapshot, type Callable, EMPTY } from "../../base/mapping.js";
import { apply, getOwnPropertyDescriptor, isFunction } from "../../base/intrinsics.js";
import { beforeCall, type Patch, patchAccessor, patchFunction } from "../../base/patch.js";
import type { Realm } from "../../base/realm.js";
import { awaitHook, followRead } from "./await.js";
import { isOwnRead } from "./jobs.js";
import { patchResolve } from "./resolve.js";

const isInContext = (): boolean => AsyncContextSnapshot() !== EMPTY;

const bindHandler = (handler: unknown): unknown =>
  isFunction(handler) ? asHandlerLike(handler, bindCallback(AsyncContextSnapshot(), handler) as Callable) : handler;

const bindsInRealm = beforeCall((_, args) => {
  replaceArgument(args, 0, bindHandler);
  replaceArgument(args, 1, bindHandler);
});

/**
 * Covers our own `await` of that window's promise, which calls `then`. A wrapper ends an async stack, so the handlers that
 * are added outside our contexts get one only if `bindsAll` says so.
 */
export function followGuestThen(realm: Realm, bindsAll: boolean): void {
  patchFunction(realm.Promise.prototype, "then", bindsInRealm, bindsAll ? undefined : isInContext);
}

/** Covers that window's own async functions, while they run in one of our contexts. Its other work is left as it is. */
export const followGuestAwait: Patch = (realm) => {
  const { prototype } = realm.Promise;
  const followInContext: typeof followRead = (promise, isNative) => followRead(promise, isNative && isInContext());

  if (getOwnPropertyDescriptor(prototype, "constructor")?.get) {
    // The window has an await hook of its own, which must not take our reactions for awaits.
    patchAccessor(prototype, "constructor", "get", (hook, promise: object, args) => {
      if (isOwnRead()) return;
      followInContext(promise, promise !== prototype);
      return apply(hook, promise, args);
    });
  } else {
    awaitHook(realm, followInContext);
  }
  patchResolve(realm);
};
