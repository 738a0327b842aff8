/** One context serves a whole agent, so each same-origin window is patched as soon as it is loaded or reached. */
import { meetRealm } from "../../base/bind.js";
import { getPrototypeOf } from "../../base/intrinsics.js";
import { afterCall, type Patch, patchAccessors, patchMethods } from "../../base/patch.js";
import { capture, type Realm } from "../../base/realm.js";
import { registrationOf } from "../../base/registry.js";
import { onUninstall } from "../../base/transaction.js";
import { addListener, removeListener, targetOf } from "../common/tasks.js";
import { eachItem, matches, ownerDocumentOf, windowOf } from "./nodes.js";

/** Gives null for an iframe of another origin. */
const documentOf = capture("HTMLIFrameElement", "contentDocument");

/** A window of another origin has no prototype. Asking for that, unlike reading a property, causes no error. */
function adopt(window: unknown): void {
  if (window && getPrototypeOf(window)) registrationOf(globalThis)?.adopt?.(window as Realm);
}

function adoptContent(element: unknown): void {
  if (matches(element, "iframe")) adopt(windowOf(documentOf(element)));
  // A window's indices are the windows of all such elements, except for those in a shadow root.
  else if (matches(element, "frame,object,embed")) eachItem(windowOf(ownerDocumentOf(element)), adopt);
}

const adoptTarget = (event: Event): void => adoptContent(targetOf(event));

const watchLoads = (root: unknown): unknown => addListener(root, "load", adoptTarget, true);

export const watchWindows: Patch = (realm) => {
  const { document } = realm;
  patchAccessors(
    realm,
    { HTMLIFrameElement: ["contentWindow", "contentDocument"] },
    "get",
    afterCall((_, iframe) => adoptContent(iframe)),
  );
  // A `load` event does not leave its shadow root.
  patchMethods(realm, { Element: ["attachShadow"] }, afterCall(watchLoads));
  watchLoads(document);
  onUninstall(() => removeListener(document, "load", adoptTarget, true));
  eachItem(realm, adopt);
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
