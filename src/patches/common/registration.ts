/** `listeners: "registration"`: a listener runs in the context that added it, as under zone.js. */
import { AsyncContextSnapshot } from "../../base/mapping.js";
import { getPrototypeOf } from "../../base/intrinsics.js";
import type { Patch } from "../../base/patch.js";
import { interfaceOf } from "../../base/realm.js";
import { patchHandler } from "./handlers.js";
import { type Binder, patchListeners } from "./listeners.js";
import type { PatchDeclaration } from "../declaration.js";

const byRegistration: Binder = () => {
  const mapping = AsyncContextSnapshot();
  return () => mapping;
};

const patchEveryListener: Patch = (realm) => {
  if (!realm.EventTarget) return;
  patchListeners(realm, () => true, byRegistration);

  const owners = new Set<object>();
  for (let scope: object | null = realm; scope; scope = getPrototypeOf(scope)) {
    owners.add(scope);
    for (const name of Object.getOwnPropertyNames(scope)) {
      const prototype = /^[A-Z]/.test(name) && interfaceOf(realm, name)?.prototype;
      if (prototype instanceof realm.EventTarget) owners.add(prototype);
    }
  }
  for (const owner of owners) {
    for (const key of Object.getOwnPropertyNames(owner))
      if (/^on/.test(key)) patchHandler(owner, key.slice(2), byRegistration);
  }
};

export const eventsByRegistration: PatchDeclaration = {
  name: "events",
  /** @covers Every listener and `on…` handler, with `listeners: "registration"`. */
  onEngineToo: true,
  when: ({ listeners }) => listeners == "registration",
  apply: patchEveryListener,
};
