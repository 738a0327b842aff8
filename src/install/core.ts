import type { ContextBacking } from "../backings/backing.js";
import { useStore } from "../base/mapping.js";
import { type Patch, printAsOriginals } from "../base/patch.js";
import type { Realm } from "../base/realm.js";
import { type Registration, REGISTRY } from "../base/registry.js";
import { redefine, revert, transaction, type Undo } from "../base/transaction.js";
import type { AsyncContextNamespace } from "../base/types.js";
import { hidden, namespace } from "../proposal/namespace.js";

export const DEFAULT_SETTINGS = { awaitDepth: 32, listeners: "dispatch", loads: "setters", disable: [] };

export interface Plan {
  backing: ContextBacking;
  /** The patches to apply, in order. */
  patches: Patch[];
  settings: object;
}

/** The global `AsyncContext`, whether the engine's or an earlier copy's. An element with that id is neither. */
export function existingNamespace(): AsyncContextNamespace | undefined {
  const existing = (globalThis as { AsyncContext?: AsyncContextNamespace }).AsyncContext;
  return existing?.Variable && existing;
}

export function patchRealm(realm: Realm, patches: Patch[], registration: Registration): Undo {
  return transaction(() => {
    redefine(realm, "AsyncContext", { ...hidden(namespace), enumerable: false });
    redefine(realm, REGISTRY, hidden(registration));
    printAsOriginals(realm);
    for (const patch of patches) patch(realm);
  });
}

/** Installs in this realm. `extend` may add to the registration before any patch sees it. */
export function installPlan(
  { backing, patches, settings }: Plan,
  extend?: (registration: Registration) => void,
): Registration {
  const registration: Registration = {
    AsyncContext: namespace,
    backing: backing.name,
    uninstall: () => revert(undo),
    store: backing.store,
    settings,
  };
  useStore(backing.store);
  extend?.(registration);
  const undo = patchRealm(globalThis, patches, registration);
  return registration;
}
