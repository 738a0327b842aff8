/**
 * Keeps track of the elements that have a source, and will load it when they are inserted. While there is none, which is
 * nearly always, an insertion has nothing to look for.
 */
import { append, forEach, SideTable } from "../../../base/intrinsics.js";
import { beforeCall, type Trap } from "../../../base/patch.js";
import { type Reference, weakly } from "../../../base/weak.js";
import { eachMatch, isConnected, matches, ownerDocumentOf, windowOf } from "../nodes.js";
import { claimLoad, LOADERS } from "./claims.js";

const isNoted = new SideTable<true>();
const noted: Reference<object>[] = [];

/** An image waits only in a document with no window, such as that of a template. */
const canWait = (element: unknown): unknown =>
  !isConnected(element) && (matches(element, "link,iframe,frame,object,script") || !windowOf(ownerDocumentOf(element)));

const waits = (element: unknown): unknown => isNoted.get(element) && canWait(element);

/** Forgets the newest elements, up to one that still waits. */
function anyWaits(): boolean {
  for (; noted.length; noted.length--) {
    const element = noted[noted.length - 1]!();
    if (waits(element)) return true;
    if (element) isNoted.set(element, undefined);
  }
  return false;
}

/** Claims the load of an element that has just got a source. A first load may have to wait for an insertion. */
export function noteSource(element: object, isFirst: boolean): void {
  claimLoad(element, isFirst);
  if (!isFirst || !canWait(element)) return;
  isNoted.set(element, true);
  append(noted, weakly(element));
}

function claimIfWaiting(element: object): void {
  if (!waits(element)) return;
  isNoted.set(element, undefined);
  claimLoad(element, true);
}

/** It claims before the call, while a fragment still has its children and a node its old document. */
export const insertsWaiting: Trap = beforeCall(
  (place, nodes) =>
    anyWaits() &&
    isConnected(place) &&
    forEach(nodes, (node) => isConnected(node) || eachMatch(node, LOADERS, claimIfWaiting)),
);
