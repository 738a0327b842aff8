/** `abort()` dispatches synchronously; only the signal of `timeout()` holds a task, which `any()` passes on. */
import type { Mapping } from "../../base/mapping.js";
import { afterCall, type Patch, patchFunction } from "../../base/patch.js";
import { capture } from "../../base/realm.js";
import { startTask, taskKind, tasks, unlessSynchronous } from "./tasks.js";

const TIMEOUT = taskKind(["abort"]);
const { setTimeout } = globalThis;
const reasonOf = capture("AbortSignal", "reason");

/** The timeout that is firing. The signals that follow it fire in the same task, and with the very same reason. */
let firing: { reason: unknown; mapping: Mapping } | undefined;

function forget(): void {
  firing = undefined;
}

export const abortSignal: Patch = ({ AbortSignal }) => {
  patchFunction(
    AbortSignal,
    "timeout",
    afterCall((signal: AbortSignal) =>
      startTask(signal, TIMEOUT, (_, mapping) => {
        firing = { reason: reasonOf(signal), mapping };
        setTimeout(forget);
        return true;
      }),
    ),
  );
  patchFunction(
    AbortSignal,
    "any",
    afterCall(
      (follower: AbortSignal) =>
        follower &&
        tasks.set(follower, () =>
          firing?.reason === reasonOf(follower) ? unlessSynchronous(firing?.mapping) : undefined,
        ),
    ),
  );
};
