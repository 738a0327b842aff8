import { meetRealm } from "../../base/bind.js";
import { afterCall, type Patch, patchAccessors } from "../../base/patch.js";
import { capture, type Realm } from "../../base/realm.js";
import { registrationOf } from "../../base/registry.js";
import { onUninstall } from "../../base/transaction.js";
import { addListener, targetOf } from "../common/tasks.js";
import { eachNode, nameOf, windowOf } from "./nodes.js";

const queryAll = capture<NodeList>("Document", "querySelectorAll");
const removeListener = capture("EventTarget", "removeEventListener");
/** Gives null for an iframe of another origin. */
const documentOf = capture("HTMLIFrameElement", "contentDocument");

function adopt(element: unknown): void {
  const window = nameOf(element) == "iframe" && windowOf(documentOf(element));
  if (window) registrationOf(globalThis)?.adopt?.(window);
}

const adoptTarget = (event: Event): void => adopt(targetOf(event));

/** One context serves a whole agent, so a same-origin iframe is patched as soon as it is loaded or reached. */
export const watchIframes: Patch = (realm) => {
  const { document } = realm;
  if (!document) return;
  patchAccessors(
    realm,
    { HTMLIFrameElement: ["contentWindow", "contentDocument"] },
    "get",
    afterCall((_, iframe) => adopt(iframe)),
  );
  addListener(document, "load", adoptTarget, true);
  onUninstall(() => removeListener(document, "load", adoptTarget, true));
  eachNode(queryAll(document, "iframe"), adopt);
};

/** In an iframe, asks a same-origin ancestor that has the polyfill to extend it here. */
export function joinAncestor(): void {
  for (const ancestor of [globalThis.parent, globalThis.top] as unknown as Realm[]) {
    try {
      meetRealm(ancestor);
      registrationOf(ancestor)?.adopt?.(globalThis);
    } catch {
      // It has another origin, or this is no window.
    }
  }
}
