/**
 * `SourceBuffer` and `MediaRecorder` do one operation at a time, but accept the next while the events of the last are
 * still queued. Each operation ends with exactly one event of a known type, so the events match the calls in order.
 */
import { AsyncContextSnapshot, type Mapping } from "../../../base/mapping.js";
import { SideTable } from "../../../base/intrinsics.js";
import { afterCall, type Patch, patchMethods, type Trap } from "../../../base/patch.js";
import { capture } from "../../../base/realm.js";
import { holdTask, type TaskKind, taskKind, tasks } from "../../common/tasks.js";
import type { PatchDeclaration } from "../../declaration.js";
import { expectsIf, expectsOnChange } from "./expectations.js";

interface Operation {
  mapping: Mapping;
  next: Operation | undefined;
}

const newest = new SideTable<Operation>();

const startsOperation = (kind: TaskKind): Trap =>
  afterCall((_, holder: object) => {
    const operation = { mapping: AsyncContextSnapshot(), next: undefined };
    const previous = newest.get(holder);
    newest.set(holder, operation);
    if (previous) previous.next = operation;
    else hold(holder, kind, operation);
  });

function hold(holder: object, kind: TaskKind, operation: Operation): void {
  holdTask(holder, kind, (type) => {
    if (kind[type] && operation.next) hold(holder, kind, operation.next);
    else if (kind[type]) {
      tasks.set(holder, undefined);
      newest.set(holder, undefined);
    }
    return type in kind ? operation.mapping : undefined;
  });
}

const UPDATE = taskKind(["updateend"], ["updatestart", "update", "error", "abort"]);

const patchMediaSource: Patch = (realm) => {
  const stateOf = capture<string>("MediaSource", "readyState", realm);
  patchMethods(realm, { SourceBuffer: ["appendBuffer", "remove"] }, startsOperation(UPDATE));
  patchMethods(realm, { MediaSource: ["endOfStream"] }, expectsOnChange("sourceended", stateOf));
};

export const mediaSource: PatchDeclaration = {
  name: "media-source",
  /** @covers The events of a `SourceBuffer`'s update, and of `endOfStream`. */
  events: [UPDATE, taskKind(["sourceended"])],
  owners: ["SourceBuffer", "MediaSource"],
  apply: patchMediaSource,
};

const RECORDING = taskKind(["stop"], ["start", "dataavailable", "error"]);

const patchMediaRecorder: Patch = (realm) => {
  const stateOf = capture<RecordingState>("MediaRecorder", "state", realm);
  const isIn = (state: RecordingState) => (recorder: object) => stateOf(recorder) == state;
  patchMethods(realm, { MediaRecorder: ["start"] }, startsOperation(RECORDING));
  patchMethods(realm, { MediaRecorder: ["pause"] }, expectsIf("pause", isIn("recording")));
  patchMethods(realm, { MediaRecorder: ["resume"] }, expectsIf("resume", isIn("paused")));
};

export const mediaRecorder: PatchDeclaration = {
  name: "media-recorder",
  /** @covers The events of a `MediaRecorder`. */
  events: [RECORDING, taskKind(["pause", "resume"])],
  owners: ["MediaRecorder"],
  apply: patchMediaRecorder,
};
