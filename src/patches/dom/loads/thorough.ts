/** `loads: "thorough"`: also claims the loads that attributes, insertions and markup start, at a cost to each such call. */
import { AsyncContextSnapshot, EMPTY } from "../../../base/mapping.js";
import { append, apply, bare, forEach, matchesPattern, SideTable } from "../../../base/intrinsics.js";
import { afterCall, type Patch, patchAccessors, patchMethods, type Trap } from "../../../base/patch.js";
import { capture } from "../../../base/realm.js";
import { tasks } from "../../common/tasks.js";
import {
  disconnect,
  eachNode,
  isConnected,
  matches,
  newObserver,
  observe,
  ownerDocumentOf,
  parentOf,
  takeRecords,
} from "../nodes.js";
import { claimLoad, CONNECTED, dropClaim, EAGER, LOADERS } from "./claims.js";
import { captureHandlers, wrapInlineHandlers } from "./inline-handlers.js";
import { changeSource, loads } from "./setters.js";

const attributeOf = capture("Element", "getAttribute");
const sourceOfMedia = capture("HTMLMediaElement", "currentSrc");
const containerOf = capture("Range", "startContainer");
const addedNodesOf = capture<NodeList>("MutationRecord", "addedNodes");

const typeOfNode = capture<number>("Node", "nodeType");
const queryElement = capture<NodeList>("Element", "querySelectorAll");
const queryFragment = capture<NodeList>("DocumentFragment", "querySelectorAll");

// The type is asked first, since a call on the wrong kind of node is slow.
const isElement = (node: unknown): boolean => typeOfNode(node) == 1;
const isFragment = (node: unknown): boolean => typeOfNode(node) == 11;

/** A script loads on its first insertion alone. */
const insertedScripts = new SideTable<true>();

function eachMatch(root: unknown, selector: string, visit: (element: object) => void): void {
  if (isElement(root)) {
    if (matches(root, selector)) visit(root as object);
    eachNode(queryElement(root, selector), visit);
  } else if (isFragment(root)) {
    eachNode(queryFragment(root, selector), visit);
  }
}

/** A custom element may have changed a new one from another context, which then has the task. */
const claimNew = (root: unknown): void =>
  eachMatch(root, isConnected(root) ? LOADERS : EAGER, (element) => {
    if (tasks.get(element)) return;
    claimLoad(element, true);
    wrapInlineHandlers(element);
  });

const setsAttribute =
  (namePosition: number): Trap =>
  (native, element, args) => {
    const name = namePosition < args.length && args[namePosition];
    const change = (): unknown => apply(native, element, args);
    if (typeof name != "string" || !matchesPattern(/^(src|srcset|srcdoc|href|rel|data)$/i, name)) return change();
    // Each element heeds only some of these names.
    if (!matches(element, name == "href" || name == "rel" ? "link" : name == "data" ? "object" : ":not(link,object)"))
      return change();
    changeSource(element, name, () => attributeOf(element, name), change);
  };

/** Claims before the call, while a fragment still has its children and a node its old document. */
const inserts =
  (count: number, placeOf = (self: unknown) => self): Trap =>
  (native, self, args) => {
    const place = placeOf(self);
    const claimed: object[] = [];
    function claim(element: object): void {
      if (matches(element, "script")) {
        if (isConnected(element) || insertedScripts.get(element)) return;
        insertedScripts.set(element, true);
      }
      append(claimed, element);
      claimLoad(element, !isConnected(element));
    }

    for (let index = 0; index < args.length && index < count; index++) {
      const node = args[index];
      if (ownerDocumentOf(node) !== (ownerDocumentOf(place) ?? place)) eachMatch(node, EAGER, claim);
      if (isConnected(place)) eachMatch(node, CONNECTED, claim);
      // A media element takes up a new source only while it has none.
      if (isElement(node) && matches(node, "source") && matches(place, ":not([src])") && sourceOfMedia(place) === "")
        claim(place as object);
    }
    try {
      const result: unknown = apply(native, self, args);
      forEach(claimed, wrapInlineHandlers);
      return result;
    } catch (error) {
      forEach(claimed, dropClaim);
      throw error;
    }
  };

/** An observer tells which nodes the markup made, without a search of the nodes that were there. */
const parses =
  (isBeside: boolean): Trap =>
  (native, self, args) => {
    if (AsyncContextSnapshot() === EMPTY) return apply(native, self, args);
    const observer = newObserver(() => {});
    observe(observer, self, bare({ childList: true }));
    if (isBeside) observe(observer, parentOf(self), bare({ childList: true }));
    try {
      return apply(native, self, args);
    } finally {
      // Later records are of what a custom element inserted meanwhile.
      eachNode(addedNodesOf(takeRecords(observer)![0]), claimNew);
      disconnect(observer);
    }
  };

const PARENT_METHODS = ["append", "prepend", "replaceChildren"];
const CHILD_METHODS = ["before", "after", "replaceWith"];

export const thoroughLoads: Patch = (realm) => {
  if (!realm.document) return;
  if (realm === globalThis) captureHandlers(realm);
  loads(realm);
  patchMethods(realm, { Element: ["setAttribute"] }, setsAttribute(0));
  patchMethods(realm, { Element: ["setAttributeNS"] }, setsAttribute(1));

  patchMethods(realm, { Node: ["appendChild", "insertBefore", "replaceChild"] }, inserts(1));
  patchMethods(realm, { Range: ["insertNode"] }, inserts(1, containerOf));
  patchMethods(
    realm,
    {
      Element: [...PARENT_METHODS, ...CHILD_METHODS, "insertAdjacentElement"],
      DocumentFragment: PARENT_METHODS,
      CharacterData: CHILD_METHODS,
    },
    inserts(Infinity),
  );

  patchMethods(
    realm,
    { Node: ["cloneNode"], Document: ["importNode"], Range: ["createContextualFragment"] },
    afterCall((copy) => AsyncContextSnapshot() !== EMPTY && claimNew(copy)),
  );
  patchAccessors(realm, { Element: ["innerHTML"], ShadowRoot: ["innerHTML"] }, "set", parses(false));
  patchMethods(realm, { Element: ["setHTMLUnsafe"], ShadowRoot: ["setHTMLUnsafe"] }, parses(false));
  patchAccessors(realm, { Element: ["outerHTML"] }, "set", parses(true));
  patchMethods(realm, { Element: ["insertAdjacentHTML"] }, parses(true));
};
