/** Claims the loads of the elements that markup or a copy creates in a context. */
import { AsyncContextSnapshot, EMPTY } from "../../../base/mapping.js";
import { apply, matchesPattern } from "../../../base/intrinsics.js";
import { afterCall, patchAccessors, patchMethods, type Trap } from "../../../base/patch.js";
import { capture, type Realm } from "../../../base/realm.js";
import { tasks } from "../../common/tasks.js";
import { disconnect, eachMatch, eachItem, newObserver, observeChildren, parentOf, takeRecords } from "../nodes.js";
import { noteSource } from "./waiting.js";

const addedNodesOf = capture<NodeList>("MutationRecord", "addedNodes");

/** `selector` finds the elements to claim. Markup that does not match `pattern` has none of them. */
export function patchMarkup(realm: Realm, selector: string, pattern: RegExp): void {
  // A custom element may have changed a new element from another context, which then has the task.
  const claimNew = (root: unknown): void =>
    eachMatch(root, selector, (element) => tasks.get(element) || noteSource(element, true));

  /** An observer tells which nodes the markup made, without a search of the nodes that were there. */
  const parses: Trap = (native, self, args) => {
    const markup = args[args.length - 1];
    if (AsyncContextSnapshot() === EMPTY || (typeof markup == "string" && !matchesPattern(pattern, markup))) {
      return apply(native, self, args);
    }
    const observer = newObserver(() => {});
    observeChildren(observer, self);
    observeChildren(observer, parentOf(self) ?? self);
    try {
      return apply(native, self, args);
    } finally {
      // Later records are of what a custom element inserted meanwhile.
      eachItem(addedNodesOf(takeRecords(observer)![0]), claimNew);
      disconnect(observer);
    }
  };

  patchAccessors(realm, { Element: ["innerHTML", "outerHTML"], ShadowRoot: ["innerHTML"] }, "set", parses);
  patchMethods(realm, { Element: ["insertAdjacentHTML", "setHTMLUnsafe"], ShadowRoot: ["setHTMLUnsafe"] }, parses);
  patchMethods(
    realm,
    { Node: ["cloneNode"], Document: ["importNode"], Range: ["createContextualFragment"] },
    afterCall((copy) => AsyncContextSnapshot() !== EMPTY && claimNew(copy)),
  );
}
