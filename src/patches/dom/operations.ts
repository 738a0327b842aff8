/** Other holders of a task, which a method or a constructor starts. */
import { apply, SideTable } from "../../base/intrinsics.js";
import { afterCall, type Patch, patchConstructor, patchMethods } from "../../base/patch.js";
import { IN_BROWSER } from "../../base/probes.js";
import { capture } from "../../base/realm.js";
import { endTask, startTask, taskKind, tasks } from "../common/tasks.js";
import { matches } from "./nodes.js";
import type { PatchDeclaration } from "../declaration.js";

const FULLSCREEN = taskKind(["fullscreenchange", "fullscreenerror"]);

const patchFullscreen: Patch = (realm) =>
  patchMethods(
    realm,
    { Element: ["requestFullscreen"] },
    afterCall((_, element: object) => {
      // A request for what is fullscreen already fires nothing, and the events of two requests cannot be told apart.
      if (matches(element, ":fullscreen") !== false || tasks.get(element)) endTask(element);
      else startTask(element, FULLSCREEN, (type) => type == "fullscreenerror" || matches(element, ":fullscreen"));
    }),
  );

export const fullscreen: PatchDeclaration = {
  name: "fullscreen",
  /** @covers The event that answers `requestFullscreen`. */
  events: [FULLSCREEN],
  apply: patchFullscreen,
};

const ANIMATION = taskKind(["finish", "cancel"]);

const patchAnimations: Patch = (realm) => {
  const stateOf = capture<AnimationPlayState>("Animation", "playState", realm);
  const start = (animation: object): void => startTask(animation, ANIMATION, () => stateOf(animation) == "finished");

  patchMethods(realm, { Element: ["animate"] }, afterCall(start));
  patchMethods(realm, { Animation: ["play", "reverse"] }, (native, animation, args) => {
    const state = stateOf(animation);
    apply(native, animation, args);
    // To resume or turn an animation is not to start it.
    if (state == "idle" || state == "finished") start(animation);
  });
};

export const animations: PatchDeclaration = {
  name: "animations",
  /** @covers The `finish` event of an animation. */
  events: [ANIMATION],
  owners: ["Animation"],
  apply: patchAnimations,
};

const RENDERING = taskKind(["complete"]);

const patchOfflineAudio: Patch = (realm) => {
  const started = new SideTable<true>();
  const lengthOf = capture("OfflineAudioContext", "length", realm);
  patchMethods(
    realm,
    { OfflineAudioContext: ["startRendering"] },
    afterCall((_, context: object) => {
      // A wrong receiver, and every call but the first, get a rejected promise.
      if (!lengthOf(context) || started.get(context)) return;
      started.set(context, true);
      startTask(context, RENDERING);
    }),
  );
};

export const offlineAudio: PatchDeclaration = {
  name: "offline-audio",
  /** @covers The `complete` event of an `OfflineAudioContext`. */
  events: [RENDERING],
  owners: ["OfflineAudioContext"],
  apply: patchOfflineAudio,
};

/** The task is the attempt to connect. What happens on an open connection comes from outside. */
const CONNECTIONS = {
  WebSocket: taskKind(["open", "close"], ["error"]),
  EventSource: taskKind(["open", "error"]),
};

const patchConnections: Patch = (realm) => {
  if (!IN_BROWSER) return;
  for (const [name, kind] of Object.entries(CONNECTIONS)) {
    patchConstructor(realm, name, () => (connection) => startTask(connection, kind));
  }
};

export const connections: PatchDeclaration = {
  name: "connections",
  /** @covers The events of a `WebSocket`'s or an `EventSource`'s attempt to connect. */
  events: [CONNECTIONS.WebSocket, CONNECTIONS.EventSource],
  owners: ["WebSocket", "EventSource"],
  apply: patchConnections,
};
