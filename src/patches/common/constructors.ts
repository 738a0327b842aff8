import { bindArgument } from "../../base/bind.js";
import { EMPTY } from "../../base/mapping.js";
import { type Patch, patchConstructor } from "../../base/patch.js";
import { IN_BROWSER } from "../../base/probes.js";
import type { PatchDeclaration } from "../declaration.js";

/**
 * Observers run in the empty context. Most are called from a task, where it is current anyway. A `MutationObserver` is
 * called from a microtask, and Node calls a `PerformanceObserver` from its timers.
 */
const patchObservers: Patch = (realm) => {
  for (const name of ["MutationObserver", IN_BROWSER ? "WebKitMutationObserver" : "PerformanceObserver"]) {
    patchConstructor(realm, name, (args) => bindArgument(args, 0, EMPTY));
  }
};

export const observers: PatchDeclaration = {
  name: "observers",
  /** @covers The callbacks of `MutationObserver` and `PerformanceObserver`, which run in the empty context. */
  onEngineToo: true,
  apply: patchObservers,
};

/** https://tc39.es/proposal-async-context/#sec-finalization-registry-cleanup-callback */
const patchFinalization: Patch = (realm) =>
  patchConstructor(realm, "FinalizationRegistry", (args) => bindArgument(args, 0));

export const finalization: PatchDeclaration = {
  name: "finalization",
  /** @covers The callback of a `FinalizationRegistry`. */
  onEngineToo: true,
  apply: patchFinalization,
};
