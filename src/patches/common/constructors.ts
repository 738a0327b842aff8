import { bindArgument } from "../../base/bind.js";
import { EMPTY } from "../../base/mapping.js";
import { type Patch, patchConstructor } from "../../base/patch.js";

/**
 * Observers run in the empty context. The others are called from a task, where it is current anyway;
 * these are called from a microtask, or from Node's timers.
 */
export const observers: Patch = (realm) => {
  for (const name of ["MutationObserver", "WebKitMutationObserver", "PerformanceObserver"]) {
    patchConstructor(realm, name, (args) => bindArgument(args, 0, EMPTY));
  }
};

/** https://tc39.es/proposal-async-context/#sec-finalization-registry-cleanup-callback */
export const finalization: Patch = (realm) =>
  patchConstructor(realm, "FinalizationRegistry", (args) => bindArgument(args, 0));
