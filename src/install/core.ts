/** The one installer, which every build uses. */
import { type AsyncLocalStorageClass, engineBacking } from "../backings/engine.js";
import { trackerBacking } from "../backings/tracker/index.js";
import { useStore } from "../base/mapping.js";
import { printAsOriginals } from "../base/patch.js";
import type { Realm } from "../base/realm.js";
import { type Registration, REGISTRY } from "../base/registry.js";
import { redefine, revert, transaction, type Undo } from "../base/transaction.js";
import type { AsyncContextNamespace } from "../base/types.js";
import type { PatchDeclaration, Plan, Settings } from "../patches/declaration.js";
import { hidden, namespace } from "../proposal/namespace.js";

/** The patches that a bundle has, in the order of installation. */
export type Build = PatchDeclaration[];

export const DEFAULT_SETTINGS: Settings = {
  awaitDepth: 32,
  listeners: "dispatch",
  loads: "setters",
  preserve: "order",
  disable: [],
};

/** The global `AsyncContext`, whether the engine's or an earlier copy's. An element with that id is neither. */
export function existingNamespace(): AsyncContextNamespace | undefined {
  const existing = (globalThis as { AsyncContext?: AsyncContextNamespace }).AsyncContext;
  return existing?.Variable && existing;
}

export function patchRealm(realm: Realm, plan: Plan): Undo {
  return transaction(() => {
    redefine(realm, "AsyncContext", { ...hidden(namespace), enumerable: false });
    redefine(realm, REGISTRY, hidden(plan.registration));
    printAsOriginals(realm);
    for (const patch of plan.patches) patch.apply?.(realm, plan);
  });
}

/** Installs in this realm: on the engine backing if `Storage` is given, and otherwise on the tracker. */
export function installPatches(build: Build, settings: Settings, Storage?: AsyncLocalStorageClass): Registration {
  const { disable, awaitDepth, preserve } = settings;
  // The tracker cannot tell an await from a call of `then` without the promise patch.
  const isOff = (name: string): boolean => disable.includes(name) || (name == "await" && isOff("promise"));
  const backing = Storage ? engineBacking(Storage) : trackerBacking(isOff("await") ? 0 : awaitDepth, preserve);
  const patches = build.filter(
    ({ name, onEngineToo, when }) => !isOff(name) && (onEngineToo || !Storage) && (!when || when(settings)),
  );
  const registration: Registration = {
    AsyncContext: namespace,
    backing: backing.name,
    uninstall: () => revert(undo),
    store: backing.store,
    settings,
  };
  useStore(backing.store);
  const undo = patchRealm(globalThis, { patches, registration });
  return registration;
}
