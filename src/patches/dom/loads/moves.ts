/**
 * Tells whether an element, or any of its ancestors, has been taken out of its parent. A live range inside the element
 * shows that, because a removal pushes the range out. Observers on the ancestors would show it too, but each insertion
 * into the document's head would then make a record for every link that is still loading there.
 *
 * https://dom.spec.whatwg.org/#live-range-pre-remove-steps
 */
import { capture } from "../../../base/realm.js";
import { containerOf } from "../nodes.js";

const { Document, Range } = globalThis;
const selectContents = capture("Range", "selectNodeContents");
const treeOf = capture("Node", "getRootNode");
const hostOf = capture<object>("ShadowRoot", "host");

let nowhere: Document | undefined;

/** Starts to watch. The result tells whether the element has stayed in its place, and `isLast` ends the watch. */
export function watchForMoves(element: object): (isLast: unknown) => boolean {
  const range = new Range();
  selectContents(range, element);
  // A range in a shadow tree does not notice the removal of its host.
  const host = hostOf(treeOf(element));
  const hasHostStayed = host && watchForMoves(host);

  return (isLast) => {
    const hasStayed = (!hasHostStayed || hasHostStayed(isLast)) && containerOf(range) === element;
    // A document updates all of its ranges at each removal, so a spent one is moved to a document of its own.
    if (isLast) selectContents(range, (nowhere ??= new Document()));
    return hasStayed;
  };
}
