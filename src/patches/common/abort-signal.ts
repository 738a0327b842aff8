/** `abort()` dispatches synchronously; only the signal of `timeout()` holds a task, which `any()` passes on. */
import type { Mapping } from "../../base/mapping.js";
import { afterCall, type Patch, patchFunction } from "../../base/patch.js";
import { capture } from "../../base/realm.js";
import { startTask, taskKind, tasks, unlessSynchronous } from "./tasks.js";
import type { PatchDeclaration } from "../declaration.js";

const TIMEOUT = taskKind(["abort"]);
const { setTimeout } = globalThis;
const reasonOf = capture("AbortSignal", "reason");

/** The timeout that is firing. The signals that follow it fire in the same task, and with the very same reason. */
let firing: { reason: unknown; mapping: Mapping } | undefined;

function forget(): void {
  firing = undefined;
}

const patchAbortSignal: Patch = ({ AbortSignal }) => {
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

export const abortSignal: PatchDeclaration = {
  name: "abort-signal",
  /** @covers The `abort` event of `AbortSignal.timeout` and `AbortSignal.any`. */
  onEngineToo: true,
  events: [TIMEOUT],
  owners: ["AbortSignal"],
  apply: patchAbortSignal,
};
