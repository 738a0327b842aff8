import { EMPTY } from "../../base/mapping.js";
import { HAS_ENGINE_PROMISE, IN_BROWSER, IN_WORKERD, NativePromise } from "../../base/probes.js";
import type { Realm } from "../../base/realm.js";
import type { Registration } from "../../base/registry.js";
import type { Plan, Settings } from "../../patches/declaration.js";
import type { ContextBacking } from "../backing.js";
import { awaitHook, type AwaitMode, exemptNextRead } from "./await.js";
import { embedded } from "./embedded.js";
import type { Host } from "./host.js";
import { patchResolve } from "./resolve.js";
import { keepStacks } from "./stack-walk.js";
import { promiseStandIn, UNSEEN_JOBS_OF_AWAIT } from "./stand-in.js";
import { patchThen } from "./then.js";
import { trackerStore } from "./tracker.js";
import { workerd } from "./workerd.js";

function modeOf({ disable, preserve }: Settings): AwaitMode {
  // The tracker cannot tell an `await` from a call of `then` without the promise patch.
  if (!HAS_ENGINE_PROMISE || disable.includes("await") || disable.includes("promise")) return "off";
  return preserve == "stacks" ? "stand-in" : "hook";
}

export const modeIn = ({ settings }: Registration): AwaitMode => modeOf(settings as Settings);

export function patchPromise(realm: Realm, { registration }: Plan): void {
  if (!HAS_ENGINE_PROMISE) return;
  patchThen(realm, modeIn(registration), currentHost());
  patchResolve(realm);
}

export function patchAwait(realm: Realm, { registration }: Plan): void {
  const mode = modeIn(registration);
  if (mode == "hook") awaitHook(realm);
  else if (mode == "stand-in") promiseStandIn(realm);
}

function currentHost(): Host | undefined {
  if (IN_WORKERD) return workerd;
  return !IN_BROWSER && HAS_ENGINE_PROMISE ? embedded : undefined;
}

/** The backing for a runtime with no `AsyncLocalStorage`. Its public name is "patched". */
export function trackerBacking(settings: Settings): ContextBacking {
  const mode = modeOf(settings);
  const depth = mode == "off" ? 0 : settings.awaitDepth + (mode == "stand-in" ? UNSEEN_JOBS_OF_AWAIT : 0);
  keepStacks(mode != "hook");
  return {
    name: "patched",
    store: trackerStore(depth, currentHost()),
    connectCompiledCode() {
      keepStacks(true);
      const contract = { empty: EMPTY, followsJobs: depth > 0, NativePromise };
      return mode == "hook" ? { ...contract, willAwait: exemptNextRead } : contract;
    },
  };
}
