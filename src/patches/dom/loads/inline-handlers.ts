import type { Callable } from "../../../base/mapping.js";
import { append, apply, forEach, getOwnPropertyDescriptor } from "../../../base/intrinsics.js";
import type { Realm } from "../../../base/realm.js";
import { matches, ownerDocumentOf, windowOf } from "../nodes.js";

let handlers: { key: string; get: Callable; set: Callable }[] = [];

/** Takes the accessors as the `events` patch has left them. */
export function captureHandlers({ HTMLElement: { prototype } }: Realm): void {
  handlers = [];
  for (const key of ["onload", "onerror"]) {
    const { get, set } = getOwnPropertyDescriptor(prototype, key)!;
    append(handlers, { key, get: get!, set: set! });
  }
}

/** Assigning an inline handler to itself gives it its wrapper. In a template it reads as null, and would be lost. */
export function wrapInlineHandlers(element: object): void {
  forEach(handlers, ({ key, get, set }) => {
    const handler: unknown =
      matches(element, `[${key}]`) && windowOf(ownerDocumentOf(element)) && apply(get, element, []);
    if (handler) apply(set, element, [handler]);
  });
}
