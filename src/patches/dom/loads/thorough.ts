/**
 * `loads: "thorough"`: searches every node that is inserted, at a cost to each insertion. That also finds the elements
 * that nobody saw getting a source, those that load again when they are moved, `<style>` and `<source>`.
 */
import { append, apply, forEach, SideTable } from "../../../base/intrinsics.js";
import { type Patch, patchMethods, type Trap } from "../../../base/patch.js";
import { capture } from "../../../base/realm.js";
import { containerOf, eachMatch, isConnected, matches, ownerDocumentOf, typeOfNode } from "../nodes.js";
import { claimLoad, CONNECTED, dropClaim, EAGER, LOADERS } from "./claims.js";
import { LIST_METHODS, NODE_METHODS } from "./index.js";
import { patchMarkup } from "./markup.js";
import { patchSetters, setsAttribute } from "./setters.js";

const sourceOfMedia = capture("HTMLMediaElement", "currentSrc");

/** A script loads on its first insertion alone. */
const insertedScripts = new SideTable<true>();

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
      if (isConnected(place)) eachMatch(node, CONNECTED + ",style", claim);
      // A media element takes up a new source only while it has none.
      const isSource = typeOfNode(node) == 1 && matches(node, "source");
      if (isSource && matches(place, ":not([src])") && sourceOfMedia(place) === "") claim(place as object);
    }
    try {
      return apply(native, self, args);
    } catch (error) {
      forEach(claimed, dropClaim);
      throw error;
    }
  };

export const thoroughLoads: Patch = (realm) => {
  patchSetters(realm);
  patchMethods(realm, { Element: ["setAttributeNS"] }, setsAttribute(1));
  patchMarkup(realm, LOADERS + ",style", /</);
  patchMethods(realm, { Node: NODE_METHODS }, inserts(1));
  patchMethods(realm, { Range: ["insertNode"] }, inserts(1, containerOf));
  patchMethods(
    realm,
    { Element: LIST_METHODS, DocumentFragment: LIST_METHODS, CharacterData: LIST_METHODS },
    inserts(Infinity),
  );
};
