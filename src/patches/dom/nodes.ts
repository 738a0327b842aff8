/** Reads the DOM through the engine's own members, which a form's field or a custom element cannot shadow. */
import { bare } from "../../base/intrinsics.js";
import { capture, type Realm } from "../../base/realm.js";
import { matches, typeOfNode } from "../common/tasks.js";

export const isConnected = capture<boolean>("Node", "isConnected");
export const parentOf = capture<Node>("Node", "parentNode");
export const ownerDocumentOf = capture<Document>("Node", "ownerDocument");
export const windowOf = capture<Realm>("Document", "defaultView");
export const containerOf = capture<Node>("Range", "startContainer");
export { matches, typeOfNode };

/** Visits the nodes of a list, or the child windows of a window. The page may have replaced the `length` of either. */
export function eachItem(items: object | undefined, visit: (item: object) => void): void {
  const indexed = items as Record<number, object> | undefined;
  for (let index = 0; indexed?.[index]; index++) visit(indexed[index]!);
}

const queryElement = capture<NodeList>("Element", "querySelectorAll");
const queryFragment = capture<NodeList>("DocumentFragment", "querySelectorAll");

/** Visits `root` and its descendants that match. The type is asked first, since a call on the wrong kind of node is slow. */
export function eachMatch(root: unknown, selector: string, visit: (element: object) => void): void {
  const type = typeOfNode(root);
  if (type == 1 && matches(root, selector)) visit(root as object);
  if (type == 1 || type == 11) eachItem((type == 1 ? queryElement : queryFragment)(root, selector), visit);
}

const NativeObserver = globalThis.MutationObserver;
export const observe = capture("MutationObserver", "observe");
export const takeRecords = capture<MutationRecord[]>("MutationObserver", "takeRecords");
export const disconnect = capture("MutationObserver", "disconnect");

export const newObserver = (callback: (records: MutationRecord[]) => void): MutationObserver =>
  new NativeObserver(callback);

export const observeChildren = (observer: MutationObserver, node: unknown): unknown =>
  observe(observer, node, bare({ childList: true }));
