/** Completion callbacks run in the context of the call that they were given to. */
import { bindArgument, bindCallback, replaceArgument, viewOf } from "../../base/bind.js";
import { AsyncContextSnapshot } from "../../base/mapping.js";
import { forEach, isFunction } from "../../base/intrinsics.js";
import { beforeCall, type Patch, patchFunction, patchMethods, type Trap } from "../../base/patch.js";
import { interfaceOf } from "../../base/realm.js";
import { entries } from "./entries.js";
import type { PatchDeclaration } from "../declaration.js";

const METHODS: [owner: string, method: string, callbackPositions: number[]][] = [
  ["HTMLCanvasElement", "toBlob", [0]],
  ["DataTransferItem", "getAsString", [0]],
  ["BaseAudioContext", "decodeAudioData", [1, 2]],
  ["Geolocation", "getCurrentPosition", [0, 1]],
  ["Geolocation", "watchPosition", [0, 1]],
  ["MediaSession", "setActionHandler", [1]],
  ["RemotePlayback", "watchAvailability", [0]],
];

const binds = (positions: number[]): Trap =>
  beforeCall((_, args) => forEach(positions, (position) => bindArgument(args, position)));

/** `startViewTransition` takes its callback bare, or as the `update` of a dictionary. */
function bindUpdate(argument: unknown): unknown {
  const mapping = AsyncContextSnapshot();
  if (isFunction(argument)) return bindCallback(mapping, argument);
  return viewOf(argument, (value, key) => (key === "update" ? bindCallback(mapping, value) : value));
}

const patchCallbacks: Patch = (realm) => {
  for (const [owner, method, positions] of METHODS) patchMethods(realm, { [owner]: [method] }, binds(positions));
  patchFunction(interfaceOf(realm, "Notification"), "requestPermission", binds([0]));
  // Node gives its interface no global. The callback comes last, after the options if there are any.
  patchFunction(
    realm.navigator?.locks,
    "request",
    beforeCall((_, args) => bindArgument(args, args.length > 2 ? 2 : 1)),
  );
  patchMethods(
    realm,
    { Document: ["startViewTransition"], Element: ["startViewTransition"] },
    beforeCall((_, args) => replaceArgument(args, 0, bindUpdate)),
  );
  entries(realm);
};

export const callbacks: PatchDeclaration = {
  name: "callbacks",
  /** @covers `toBlob`, geolocation, `startViewTransition`, `locks.request` and other APIs that take a callback. */
  onEngineToo: true,
  apply: patchCallbacks,
};
