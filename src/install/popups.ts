/**
 * A same-origin popup does not join its opener's installation, as a frame does, because it can outlive the opener.
 * Chromium would then drop every timer and listener that the popup had added through a function of the opener's. So each
 * of the two windows follows only the other's promises, as a guest, and leaves when its own page is hidden.
 */
import { followGuestAwait, followGuestThen } from "../backings/tracker/guest.js";
import { modeIn } from "../backings/tracker/index.js";
import { meetRealm } from "../base/bind.js";
import { getPrototypeOf, SideTable } from "../base/intrinsics.js";
import { afterCall, patchFunction } from "../base/patch.js";
import { IN_BROWSER, isEngines } from "../base/probes.js";
import type { Realm } from "../base/realm.js";
import { registrationOf } from "../base/registry.js";
import { onUninstall, revert, transaction, type Undo } from "../base/transaction.js";
import { weakList, weakly } from "../base/weak.js";
import { addListener } from "../patches/common/tasks.js";
import type { PatchDeclaration, Plan } from "../patches/declaration.js";

/** By the other window's `Promise.prototype`, which keeps the steps alive for as long as its realm is. */
const undoByPrototype = new SideTable<Undo>();
const followed = weakList<Undo>();

const release = (): void => followed.drain(revert);

/** A window of another origin has no prototype. `open` may also give one of our own frames. */
const isRelated = (other: Realm | null): other is Realm =>
  !!other && !!getPrototypeOf(other) && other.top !== globalThis.top;

function follow(other: Realm, isPopup: boolean): void {
  try {
    const ours = registrationOf(globalThis);
    const { Promise } = other;
    if (!ours || undoByPrototype.get(Promise.prototype)?.length) return;
    const theirs = registrationOf(other);
    const theirMode = theirs && modeIn(theirs);
    meetRealm(other);
    const undo = transaction(() => {
      // A popup that has chosen a mode which keeps async stacks must keep them.
      followGuestThen(other, isPopup && (theirMode ?? "hook") == "hook");
      // Under a stand-in, each `await` calls `then`.
      if (modeIn(ours) == "hook" && theirMode != "stand-in" && isEngines(Promise)) followGuestAwait(other);
    });
    undoByPrototype.set(Promise.prototype, undo);
    followed.add(weakly(undo));
    addListener(globalThis, "pagehide", release);
  } catch {
    // A window that froze its built-ins keeps them.
  }
}

const followPopup = (popup: Realm): void => follow(popup, true);

/** A page that has a tag of its own must find the engine's `then`, so we wait until it has loaded. */
const opens = afterCall((popup: Realm | null, _, args) => {
  if (!isRelated(popup)) return;
  if (args.length && args[0] && args[0] !== "about:blank") addListener(popup, "load", () => followPopup(popup));
  else followPopup(popup);
});

function patchPopups(realm: Realm, { registration }: Plan): void {
  patchFunction(realm, "open", opens);
  if (realm !== globalThis) return;
  registration.followPopup = followPopup;
  onUninstall(release);

  const opener = realm.opener as Realm | null;
  if (!isRelated(opener)) return;
  follow(opener, false);
  // The opener sees only the first page that a popup loads, and only once it has loaded.
  registrationOf(opener)?.followPopup?.(realm);
}

export const popups: PatchDeclaration = {
  name: "frames",
  /** @covers The promises and async functions of a same-origin popup, and in a popup those of its opener. */
  when: () => IN_BROWSER,
  apply: patchPopups,
};
