import { type Patch, patchMethods } from "../../../base/patch.js";
import type { PatchDeclaration } from "../../declaration.js";
import { LOADERS, MEDIA, RESOURCE } from "./claims.js";
import { patchMarkup } from "./markup.js";
import { patchSetters } from "./setters.js";
import { insertsWaiting } from "./waiting.js";

export const NODE_METHODS = ["appendChild", "insertBefore", "replaceChild"];
/** These insert any number of nodes, except the last. An interface that lacks one of them is left as it is. */
export const LIST_METHODS = [
  "append",
  "prepend",
  "replaceChildren",
  "before",
  "after",
  "replaceWith",
  "insertAdjacentElement",
];

/** Each call does no more than a quick test, unless it can start a load. */
const patchLoads: Patch = (realm) => {
  patchSetters(realm);
  patchMarkup(realm, LOADERS, /src|<(link|object|image)/i);
  patchMethods(realm, { Node: NODE_METHODS, Element: LIST_METHODS, DocumentFragment: LIST_METHODS }, insertsWaiting);
};

export const defaultLoads: PatchDeclaration = {
  name: "loads",
  /** @covers The events that end the load of an image, a script, a style sheet, an iframe or a media element. */
  when: (settings) => settings.loads != "thorough",
  events: [RESOURCE, MEDIA],
  apply: patchLoads,
};
