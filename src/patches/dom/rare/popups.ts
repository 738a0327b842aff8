/**
 * A same-origin popup shares our queue of microtasks, so code that waits for one of its promises would read the
 * resolver's value. We patch the popup's `then`, which an `await` of a promise from another window calls too.
 *
 * A popup does not get the other patches, as a frame does, because it can outlive this page. Chromium would then drop
 * every timer and listener that the popup had added through a function of ours.
 */
import { asHandlerLike, bindCallback, meetRealm, replaceArgument } from "../../../base/bind.js";
import { AsyncContextSnapshot, type Callable } from "../../../base/mapping.js";
import { getPrototypeOf, isFunction, SideTable } from "../../../base/intrinsics.js";
import { afterCall, beforeCall, type Patch, patchFunction } from "../../../base/patch.js";
import type { Realm } from "../../../base/realm.js";
import { onUninstall, revert, transaction, type Undo } from "../../../base/transaction.js";
import { weakList, weakly } from "../../../base/weak.js";
import { addListener } from "../../common/tasks.js";
import type { PatchDeclaration } from "../../declaration.js";

/** By the popup's `Promise.prototype`, which keeps the steps alive for as long as its realm is. */
const undoByPrototype = new SideTable<Undo>();
const patched = weakList<Undo>();
let isInstalled = false;

const bindHandler = (handler: unknown): unknown =>
  isFunction(handler) ? asHandlerLike(handler, bindCallback(AsyncContextSnapshot(), handler) as Callable) : handler;

const bindsInRealm = beforeCall((_, args) => {
  replaceArgument(args, 0, bindHandler);
  replaceArgument(args, 1, bindHandler);
});

const release = (): void => patched.drain(revert);

function follow(popup: Realm): void {
  try {
    const { prototype } = popup.Promise;
    if (!isInstalled || undoByPrototype.get(prototype)?.length) return;
    meetRealm(popup);
    const undo = transaction(() => patchFunction(prototype, "then", bindsInRealm));
    undoByPrototype.set(prototype, undo);
    patched.add(weakly(undo));
    addListener(globalThis, "pagehide", release);
  } catch {
    // A popup that froze its built-ins keeps them.
  }
}

/** A page that has a tag of its own must find the engine's `then`, so we wait until it has loaded. */
const opens = afterCall((popup: Realm | null, _, args) => {
  // A window of another origin has no prototype. The target may also be one of our own frames.
  if (!popup || !getPrototypeOf(popup) || popup.top === globalThis.top) return;
  if (args.length && args[0] && args[0] !== "about:blank") addListener(popup, "load", () => follow(popup));
  else follow(popup);
});

const patchPopups: Patch = (realm) => {
  patchFunction(realm, "open", opens);
  if (realm !== globalThis) return;
  isInstalled = true;
  onUninstall(() => {
    isInstalled = false;
    release();
  });
};

export const popups: PatchDeclaration = {
  name: "frames",
  /** @covers The promises of a same-origin popup, once its first page has loaded. */
  apply: patchPopups,
};
