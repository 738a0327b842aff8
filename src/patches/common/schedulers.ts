/** Argument 0 of each scheduler is a callback, which runs in the context of the call. */
import { bindCallback, bindsCallback, replaceArgument } from "../../base/bind.js";
import { AsyncContextSnapshot, EMPTY } from "../../base/mapping.js";
import { beforeCall, type Patch, patchFunction, patchMethods } from "../../base/patch.js";
import type { Realm } from "../../base/realm.js";
import type { PatchDeclaration } from "../declaration.js";

function bindTask(args: unknown[]): void {
  replaceArgument(args, 0, (callback) => bindCallback(AsyncContextSnapshot(), callback, true));
}

const bindsAlways = beforeCall((_, args) => bindTask(args));

/** The engine starts each task in the empty context, so there its callback can be the page's own. */
const bindsUnlessEmpty = beforeCall((_, args) => AsyncContextSnapshot() !== EMPTY && bindTask(args));

function patchTaskSchedulers(realm: Realm, names: readonly (keyof Realm | "setImmediate")[]): void {
  for (const name of names) {
    // A fake clock calls back from its `tick`, in whatever context that has.
    const isEngines = /^function \w+\(\) {\s+\[native/.test(`${realm[name as "setTimeout"]}`);
    patchFunction(realm, name, isEngines ? bindsUnlessEmpty : bindsAlways);
  }
}

/** The engine backing needs these too: where it meets them they are written in script, as in jsdom, and share a timer. */
const patchPageSchedulers: Patch = (realm) => {
  patchTaskSchedulers(realm, ["requestAnimationFrame", "requestIdleCallback"]);
  patchMethods(realm, { Scheduler: ["postTask"], HTMLVideoElement: ["requestVideoFrameCallback"] }, bindsCallback);
};

export const pageSchedulers: PatchDeclaration = {
  name: "schedulers",
  /** @covers Animation, idle and video frames, and `scheduler.postTask`. */
  onEngineToo: true,
  apply: patchPageSchedulers,
};

const patchTimers: Patch = (realm) => {
  patchTaskSchedulers(realm, ["setTimeout", "setInterval", "setImmediate"]);
  patchFunction(realm, "queueMicrotask", bindsAlways);
};

export const timers: PatchDeclaration = {
  name: "schedulers",
  /** @covers Timers and `queueMicrotask`. */
  apply: patchTimers,
};
