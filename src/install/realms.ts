import { meetRealm } from "../base/bind.js";
import { SideTable } from "../base/intrinsics.js";
import { registrationOf } from "../base/registry.js";
import { onUninstall, revert, type Undo } from "../base/transaction.js";
import { weakList, weakly } from "../base/weak.js";
import type { PatchDeclaration, Plan } from "../patches/declaration.js";
import { watchWindows } from "../patches/dom/frames.js";
import { patchRealm } from "./core.js";

/** Lets an installation spread to same-origin windows, and leave them on `uninstall`, without keeping one alive. */
function shareWithWindows(plan: Plan): void {
  // Keyed by an intrinsic, because a window's proxy outlives its realms.
  const owners = new SideTable<Undo>();
  const adopted = weakList<Undo>();

  plan.registration.adopt = (realm) => {
    if (registrationOf(realm)) return;
    try {
      meetRealm(realm);
      const undo = patchRealm(realm, plan);
      owners.set(realm.Object, undo);
      adopted.add(weakly(undo));
    } catch {
      // A window that froze its built-ins keeps them. Its promises count as foreign thenables.
    }
  };
  onUninstall(() => adopted.drain(revert));
}

export const frames: PatchDeclaration = {
  name: "frames",
  /** @covers The same-origin windows of frames, objects and embeds, which get the same patches when they load. An iframe's also gets them when it is first reached. */
  apply(realm, plan) {
    if (realm === globalThis) shareWithWindows(plan);
    watchWindows(realm);
  },
};
