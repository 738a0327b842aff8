/** Small APIs whose one call or constructor is answered by one event. */
import { AsyncContextSnapshot, EMPTY } from "../../../base/mapping.js";
import { type Patch, patchConstructor, patchMethods } from "../../../base/patch.js";
import { capture } from "../../../base/realm.js";
import { startTask, taskKind } from "../../common/tasks.js";
import type { PatchDeclaration } from "../../declaration.js";
import { expectEvent, expectsIf, SOON } from "./expectations.js";

const patchCancel: Patch = (realm) => {
  const stateOf = capture<AnimationPlayState>("Animation", "playState", realm);
  const isActive = (animation: object): boolean => (stateOf(animation) ?? "idle") != "idle";
  patchMethods(realm, { Animation: ["cancel"] }, expectsIf("cancel", isActive));
};

export const cancelledAnimations: PatchDeclaration = {
  name: "animations",
  /** @covers The `cancel` event of an animation. */
  apply: patchCancel,
};

const patchClose: Patch = (realm) => {
  const stateOf = capture<number>("WebSocket", "readyState", realm);
  const OPEN = 1;
  patchMethods(
    realm,
    { WebSocket: ["close"] },
    expectsIf("close", (socket) => stateOf(socket) == OPEN),
  );
};

export const closedConnections: PatchDeclaration = {
  name: "connections",
  /** @covers The `close` event of a `WebSocket` that the page closes. */
  apply: patchClose,
};

const SHOWING = taskKind(["show", "error"]);

const patchNotifications: Patch = (realm) => {
  patchConstructor(realm, "Notification", () => (notification) => startTask(notification, SHOWING));
  const titleOf = capture<string>("Notification", "title", realm);
  const isNotification = (receiver: object): boolean => titleOf(receiver) !== undefined;
  patchMethods(realm, { Notification: ["close"] }, expectsIf("close", isNotification, SOON));
};

export const notifications: PatchDeclaration = {
  name: "notifications",
  /** @covers The `show` or `error` event of a `Notification`, and the `close` event of one that the page closes. */
  events: [SHOWING, taskKind(["close"])],
  owners: ["Notification"],
  apply: patchNotifications,
};

/** A worker that loads fires nothing, so its context is released after this many milliseconds. */
const LOADING_TIME = 30_000;

const patchWorkers: Patch = (realm) => {
  // What the worker's script throws comes as an `ErrorEvent`, and from outside.
  const messageOf = capture<string>("ErrorEvent", "message", realm);
  const terms = { isOwn: (event: Event) => messageOf(event) === undefined, lifetime: LOADING_TIME };
  for (const name of ["Worker", "SharedWorker"]) {
    patchConstructor(
      realm,
      name,
      () => (worker) => AsyncContextSnapshot() !== EMPTY && expectEvent(worker, "error", terms),
    );
  }
};

export const workerErrors: PatchDeclaration = {
  name: "worker-errors",
  /** @covers The `error` event of a worker that fails to load. */
  owners: ["Worker", "SharedWorker"],
  apply: patchWorkers,
};
