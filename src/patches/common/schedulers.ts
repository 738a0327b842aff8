/** Argument 0 of each scheduler is a callback, which runs in the context of the call. */
import { bindCallback, replaceArgument } from "../../base/bind.js";
import { AsyncContextSnapshot, EMPTY } from "../../base/mapping.js";
import { beforeCall, eachMember, type Patch, patchFunction } from "../../base/patch.js";
import { isEngines } from "../../base/probes.js";
import type { PatchDeclaration } from "../declaration.js";

function bindTask(args: unknown[]): void {
  replaceArgument(args, 0, (callback) => bindCallback(AsyncContextSnapshot(), callback, true));
}

const bindsAlways = beforeCall((_, args) => bindTask(args));

/** A task, and a microtask that the empty context queued, start in the empty context. There a callback needs no wrapper. */
const bindsUnlessEmpty = beforeCall((_, args) => AsyncContextSnapshot() !== EMPTY && bindTask(args));

/** A fake clock calls back from its `tick`, in whatever context that has, so its callbacks are always bound. */
function patchScheduler(owner: object, key: PropertyKey): void {
  patchFunction(owner, key, isEngines(owner[key as keyof object]) ? bindsUnlessEmpty : bindsAlways);
}

/** The engine backing needs these too: where it meets them they are written in script, as in jsdom, and share a timer. */
const patchPageSchedulers: Patch = (realm) => {
  for (const name of ["requestAnimationFrame", "requestIdleCallback"]) patchScheduler(realm, name);
  eachMember(realm, { Scheduler: ["postTask"], HTMLVideoElement: ["requestVideoFrameCallback"] }, patchScheduler);
};

export const pageSchedulers: PatchDeclaration = {
  name: "schedulers",
  /** @covers Animation, idle and video frames, and `scheduler.postTask`. */
  onEngineToo: true,
  apply: patchPageSchedulers,
};

const patchTimers: Patch = (realm) => {
  for (const name of ["setTimeout", "setInterval", "setImmediate", "queueMicrotask"]) patchScheduler(realm, name);
};

export const timers: PatchDeclaration = {
  name: "schedulers",
  /** @covers Timers and `queueMicrotask`. */
  apply: patchTimers,
};
