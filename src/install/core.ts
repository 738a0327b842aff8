/** The one installer, which every build uses. */
import { type AsyncLocalStorageClass, engineBacking } from "../backings/engine.js";
import { trackerBacking } from "../backings/tracker/index.js";
import { useStore } from "../base/mapping.js";
import { printAsOriginals, replaceFunction } from "../base/patch.js";
import type { Realm } from "../base/realm.js";
import { type Registration, REGISTRY } from "../base/registry.js";
import { deferPatching, redefine, revert, transaction, type Undo } from "../base/transaction.js";
import type { AsyncContextNamespace } from "../base/types.js";
import type { PatchDeclaration, Plan, Settings } from "../patches/declaration.js";
import { hidden, namespace } from "../proposal/namespace.js";
import { tracker } from "./build-options.js";

/** The patches that a bundle has, in the order of installation. */
export type Build = PatchDeclaration[];

export const DISABLED_BY_BUILD = tracker ? [] : ["await"];

export const DEFAULT_SETTINGS: Settings = {
  awaitDepth: 32,
  listeners: "dispatch",
  loads: "setters",
  preserve: "order",
  disable: DISABLED_BY_BUILD,
};

/** The global `AsyncContext`, whether the engine's or an earlier copy's. An element with that id is neither. */
export function existingNamespace(): AsyncContextNamespace | undefined {
  const existing = (globalThis as { AsyncContext?: AsyncContextNamespace }).AsyncContext;
  return existing?.Variable && existing;
}

function offerPatching(registration: Registration): void {
  const patchLater = deferPatching();
  registration.replaceFunction = (object, key, make) => patchLater(() => replaceFunction(object, key, make));
}

export function patchRealm(realm: Realm, plan: Plan): Undo {
  return transaction(() => {
    redefine(realm, "AsyncContext", { ...hidden(namespace), enumerable: false });
    redefine(realm, REGISTRY, hidden(plan.registration));
    printAsOriginals(realm);
    if (realm === globalThis) offerPatching(plan.registration);
    for (const patch of plan.patches) patch.apply?.(realm, plan);
  });
}

/** Installs in this realm: on the engine backing if `Storage` is given, and otherwise on the tracker. */
export function installPatches(build: Build, settings: Settings, Storage?: AsyncLocalStorageClass): Registration {
  const backing = Storage ? engineBacking(Storage) : trackerBacking(settings);
  const patches = build.filter(
    ({ name, onEngineToo, when }) =>
      !settings.disable.includes(name) && (onEngineToo || !Storage) && (!when || when(settings)),
  );
  const registration: Registration = {
    AsyncContext: namespace,
    backing: backing.name,
    uninstall: () => revert(undo),
    store: backing.store,
    settings,
    AsyncLocalStorage: Storage,
    connectCompiledCode: backing.connectCompiledCode,
  };
  useStore(backing.store);
  const undo = patchRealm(globalThis, { patches, registration });
  return registration;
}
