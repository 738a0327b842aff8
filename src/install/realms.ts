import { meetRealm } from "../base/bind.js";
import { SideTable } from "../base/intrinsics.js";
import type { Patch } from "../base/patch.js";
import { type Registration, registrationOf } from "../base/registry.js";
import { revert, type Undo } from "../base/transaction.js";
import { weakList, weakly } from "../base/weak.js";
import { patchRealm } from "./core.js";

/** Lets an installation spread to same-origin iframes, and leave them on `uninstall`, without keeping one alive. */
export function shareWithFrames(registration: Registration, patches: Patch[]): void {
  // Keyed by an intrinsic, because a window's proxy outlives its realms.
  const owners = new SideTable<Undo>();
  const adopted = weakList<Undo>();
  const { uninstall } = registration;

  registration.adopt = (realm) => {
    if (registrationOf(realm)) return;
    try {
      meetRealm(realm);
      const undo = patchRealm(realm, patches, registration);
      owners.set(realm.Object, undo);
      adopted.add(weakly(undo));
    } catch {
      // An iframe that froze its built-ins keeps them. Its promises count as foreign thenables.
    }
  };
  registration.uninstall = () => {
    adopted.drain(revert);
    uninstall();
  };
}
