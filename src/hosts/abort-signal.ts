import { afterCall, type Patch, patchFunction } from "./patch.js";
import { startTask, taskKind } from "./tasks.js";

const timeout = taskKind("abort");

/** `abort()` dispatches synchronously; only the signal of `timeout()` holds a task. */
export const abortSignal: Patch = (realm) =>
  patchFunction(realm.AbortSignal, "timeout", {
    apply: afterCall((signal: AbortSignal) => startTask(signal, timeout)),
  });
