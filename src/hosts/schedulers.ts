import { AsyncContextSnapshot } from "../spec/frame.js";
import { beforeCall, bindCallback, type Patch, patchFunction, patchMethods, words } from "./patch.js";

/** Argument 0 of each scheduler is a callback, which runs in the context of the call. */
export const schedulers: Patch = (realm) => {
  const trap = beforeCall((_, args) => {
    if (args.length) args[0] = bindCallback(realm, AsyncContextSnapshot(), args[0]);
  });
  for (const name of words(
    "setTimeout setInterval setImmediate queueMicrotask requestAnimationFrame requestIdleCallback",
  )) {
    patchFunction(realm, name, { apply: trap });
  }
  patchMethods(realm, "Scheduler HTMLVideoElement", "postTask requestVideoFrameCallback", trap);
};
