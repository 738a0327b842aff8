import { bindsHandlers } from "../../base/bind.js";
import { bare, defineProperty } from "../../base/intrinsics.js";
import { type Patch, patchFunction } from "../../base/patch.js";
import { promiseOf, type Realm } from "../../base/realm.js";
import { deferPatching, redefine } from "../../base/transaction.js";
import type { PatchDeclaration } from "../declaration.js";

/** zone.js assigns this on the engine's `Promise.prototype`, just after it has replaced the global `Promise`. */
const MARK = "__zone_symbol__then";

/** zone.js drains its own queue of reactions and microtasks in one job, so each needs its context bound to it. */
const patchZone: Patch = (realm) => {
  const { prototype } = promiseOf(realm);

  function follow(): void {
    patchFunction(realm.Promise.prototype, "then", bindsHandlers);
    patchFunction(realm.Promise.prototype, "finally", bindsHandlers);
    patchFunction(
      (realm as Realm & { Zone?: { prototype: object } }).Zone?.prototype,
      "scheduleMicroTask",
      bindsHandlers,
    );
  }

  if (MARK in prototype) return follow();
  const later = deferPatching();
  redefine(prototype, MARK, {
    configurable: true,
    set(value: unknown) {
      defineProperty(this, MARK, bare({ value, writable: true, configurable: true }));
      later(follow);
    },
  });
};

export const zone: PatchDeclaration = {
  name: "promise",
  /** @covers The `Promise` and the microtasks of zone.js. */
  apply: patchZone,
};
