/**
 * Decides whether an element's event ends the load that a context started. The ways to start a load cannot all be
 * patched, so a context only claims one, and the claim must stand until the event:
 *
 * 1. When that context stops being current, the element is loading. All that was done to it so far was that context's.
 * 2. From then on nothing touches it, by any path. An observer and a live range see to that.
 * 3. The event is not that of an earlier load, nor of a navigation inside an iframe.
 */
import { AsyncContextSnapshot, beforeMappingChanges, EMPTY } from "../../../base/mapping.js";
import { append, bare, forEach, matchesPattern, SideTable } from "../../../base/intrinsics.js";
import { capture } from "../../../base/realm.js";
import { addListener, endTask, startTask, taskKind } from "../../common/tasks.js";
import { guard } from "../guards.js";
import {
  disconnect,
  isConnected,
  matches,
  newObserver,
  observe,
  ownerDocumentOf,
  parentOf,
  takeRecords,
} from "../nodes.js";
import { showsOwnSource } from "./evidence.js";
import { watchForMoves } from "./moves.js";

/** These load as soon as they have a source. */
export const EAGER = "img[src],img[srcset],picture>img,video,audio";
/** These load when they enter a document. Those that fire no event are left out, since nothing would release them. */
export const CONNECTED =
  "script[src],link[href]:is([rel*=sheet],[rel*=load],[rel*=fetch]),iframe[srcdoc]," +
  ":is(iframe,frame,track,input[type=image])[src]:not([src^=about]),object[data]";
/** Browsers differ on when an SVG image starts to load, so it is followed only if it is in a document by then. */
export const LOADERS = EAGER + "," + CONNECTED + ",image[*|href]";

export const RESOURCE = taskKind(["load", "error"]);
export const MEDIA = taskKind(
  ["canplaythrough", "error"],
  ["loadstart", "progress", "suspend", "stalled", "durationchange", "loadedmetadata", "loadeddata", "canplay"],
);

/** A change to any other attribute is taken for a new load. */
const HARMLESS = /^(id|class|style|hidden|alt|title|width|height|data-.+|aria-.+)$/;

const attributeOf = capture<string>("MutationRecord", "attributeName");

/** An image in a picture loads what its siblings say. */
const rootOf = (element: object): object => (matches(element, "picture>img") ? parentOf(element)! : element);

/** Starts to watch. The result tells whether the element is still as it was, and `isLast` ends the watch. */
function watchForChanges(element: object): (isLast: unknown) => boolean {
  const root = rootOf(element);
  const document = ownerDocumentOf(element);
  // These load again when they, or an ancestor, are moved.
  const hasStayed = matches(element, "link,iframe,frame,object,style,image") && watchForMoves(element);
  let isIntact = true;

  function inspect(records: MutationRecord[]): void {
    forEach(records, (record) => (isIntact &&= matchesPattern(HARMLESS, attributeOf(record) ?? "")));
    if (!isIntact) disconnect(observer);
  }

  const observer = newObserver(inspect);
  observe(observer, root, bare({ attributes: true, childList: true, characterData: true, subtree: true }));

  return (isLast) => {
    inspect(takeRecords(observer)!);
    if (isLast) disconnect(observer);
    if (hasStayed && !hasStayed(isLast)) return false;
    return isIntact && rootOf(element) === root && ownerDocumentOf(element) === document;
  };
}

/** The claims of the current context. True where the element had no load before, whose event could be on its way. */
const claims = new SideTable<boolean>();
let claimed: object[] = [];

function settle(): void {
  const elements = claimed;
  claimed = [];
  forEach(elements, (element) => {
    const isFirst = claims.get(element);
    claims.set(element, undefined);
    if (isFirst === undefined || !matches(element, isConnected(element) ? LOADERS + ",style" : EAGER)) return;
    const kind = matches(element, "video,audio") ? MEDIA : RESOURCE;
    // An iframe that goes to a fragment of its document is there at once, and fires nothing.
    if (matches(element, "[src*='#']:not(img)") && kind == RESOURCE && showsOwnSource(element, false)) return;
    const isIntact = watchForChanges(element);
    // An inline handler has passed no setter of ours, so it has no guard yet.
    for (const type in RESOURCE) addListener(element, type, guard, true);
    startTask(element, kind, (type) => isIntact(kind[type]) && (kind == MEDIA || showsOwnSource(element, isFirst)));
  });
}

export function dropClaim(element: object): void {
  endTask(element);
  claims.set(element, undefined);
}

/** Claims the element's next load for the current context. */
export function claimLoad(element: object, isFirst: boolean): void {
  endTask(element);
  if (AsyncContextSnapshot() === EMPTY) return;
  claims.set(element, isFirst || !!claims.get(element));
  append(claimed, element);
  beforeMappingChanges(settle);
}
