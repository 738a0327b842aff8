import { bindsHandlers } from "../../base/bind.js";
import { getPrototypeOf } from "../../base/intrinsics.js";
import { type Patch, patchFunction } from "../../base/patch.js";
import { NativePromise } from "../../base/realm.js";
import type { PatchDeclaration } from "../declaration.js";

/**
 * Vercel's `edge-runtime` is a context in Node whose `fetch` and streams return promises of Node's own realm. To the
 * engine those are thenables, so an `await` calls their `then`.
 */
const patchHostPromises: Patch = (realm) => {
  const prototype = "EdgeRuntime" in realm && getPrototypeOf(new Blob().text());
  if (prototype && prototype !== NativePromise.prototype) patchFunction(prototype, "then", bindsHandlers);
};

export const hostPromises: PatchDeclaration = {
  name: "promise",
  /** @covers The promises that Vercel's `edge-runtime` takes from Node. */
  apply: patchHostPromises,
};
