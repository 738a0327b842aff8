/** How `await` is followed with `preserve: "stacks"`. */
import { boundCopyOf } from "../../base/constructor.js";
import { apply } from "../../base/intrinsics.js";
import { type Patch, patchAccessor, replaceFunction } from "../../base/patch.js";
import { promiseOf } from "../../base/realm.js";
import { redefine } from "../../base/transaction.js";
import { hasExemption } from "./await.js";
import { isOwnRead } from "./jobs.js";

/** An `await` of a promise then takes two unseen jobs: the one that calls `then`, and the continuation. */
export const UNSEEN_JOBS_OF_AWAIT = 2;

/**
 * `await promise` adds its reaction directly only if `promise.constructor` is the engine's own `Promise`. Here a stand-in
 * takes the place of that class, in the prototype and as the global. So the engine treats each promise as a thenable,
 * and calls the patched `then`. That adds the only reaction, which is what V8 needs to walk an async stack.
 *
 * https://tc39.es/ecma262/#sec-promise-resolve
 */
export const promiseStandIn: Patch = (realm) => {
  const Native = promiseOf(realm);
  replaceFunction(Native.prototype, "constructor", boundCopyOf);
  const StandIn = Native.prototype.constructor;
  if (realm.Promise === Native) redefine(realm, "Promise", { value: StandIn });

  // V8 starts a walk from a handler only if the engine's own class made the derived promise. It is faster that way, too.
  patchAccessor(StandIn, Symbol.species, "get", (native, self, args) =>
    self === StandIn && (hasExemption() || isOwnRead()) ? Native : apply(native, self, args),
  );
};
