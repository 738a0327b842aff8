import { bindArgument, bindsHandlers } from "../../base/bind.js";
import { hasOwn } from "../../base/intrinsics.js";
import { beforeCall, type Patch, patchFunction } from "../../base/patch.js";
import { HAS_ENGINE_PROMISE } from "../../base/probes.js";
import { promiseOf } from "../../base/realm.js";
import type { PatchDeclaration } from "../declaration.js";

/** In Bluebird's `catch(TypeError, handler)` only the last function is a callback. */
const bindsLast = beforeCall((_, args) => args.length && bindArgument(args, args.length - 1));

/** A library runs many handlers from one job of its own, so each needs its context bound to it. */
const patchLibraryPromise: Patch = (realm) => {
  const prototype = realm.Promise?.prototype;
  const isEngines = HAS_ENGINE_PROMISE && prototype === promiseOf(realm).prototype;
  // zone.js has a patch of its own.
  if (!prototype || isEngines || "Zone" in realm) return;
  for (const name of ["then", "catch", "finally", "done"]) {
    if (hasOwn(prototype, name)) patchFunction(prototype, name, name == "catch" ? bindsLast : bindsHandlers);
  }
};

export const libraryPromise: PatchDeclaration = {
  name: "promise",
  /** @covers A global `Promise` that is a library's at the install, such as Bluebird's or React Native's. */
  onEngineToo: true,
  apply: patchLibraryPromise,
};
