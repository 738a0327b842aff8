import { asHandlerLike, replaceArgument } from "../../base/bind.js";
import { AsyncContextSnapshot, EMPTY, type Mapping, runInMapping } from "../../base/mapping.js";
import { apply, getPrototypeOf, hasOwn, isFunction, isObject } from "../../base/intrinsics.js";
import { patchFunction } from "../../base/patch.js";
import { looksLikeResolvingFunction } from "../../base/probes.js";
import { promiseOf, type Realm } from "../../base/realm.js";
import { bindThenable } from "../../base/thenable.js";
import { type AwaitMode, callExempt, exemptNextRead } from "./await.js";
import type { Host } from "./host.js";
import { adopt } from "./resolve.js";
import { followSpecies } from "./species.js";
import { keepsStacks, thenWithTrail } from "./stack-walk.js";
import { hasSegments } from "./tracker.js";

/** The promise whose `finally` is calling `then`. The handlers of that call look like resolving functions, and are not. */
let inFinallyOf: unknown;

/**
 * Makes a handler run in the mapping of the call of `then`. `catch`, `finally` and the combinators all call `then`.
 *
 * https://tc39.es/proposal-async-context/#sec-performpromisethen
 */
export function patchThen(realm: Realm, mode: AwaitMode, host: Host | undefined): void {
  const followsAwait = mode != "off";
  const Native = promiseOf(realm);
  // Beneath our patch lies the `then` of zone.js, whose promises no stack is walked through.
  const isRerouted = "__zone_symbol__then" in Native.prototype;

  /**
   * The engine resolves the derived promise after the handler has returned, and calls a thenable's `then` later still.
   * If the mapping is current around the handler, and unseen jobs inherit it, that call gets it too. Otherwise the
   * result has to be asked for its `then` here, and bound.
   *
   * https://tc39.es/proposal-async-context/#sec-newpromisereactionjob
   */
  const bindHandler = (mapping: Mapping, handler: unknown): unknown =>
    isFunction(handler)
      ? asHandlerLike(handler, (value: unknown) =>
          AsyncContextSnapshot() === mapping && (mapping === EMPTY || hasSegments())
            ? handler(value)
            : runInMapping(mapping, () => bindThenable(handler(value), Native), undefined, []),
        )
      : handler;

  patchFunction(Native.prototype, "then", (native, self, args) => {
    // A read past the end of the arguments would reach `Array.prototype`, which the page may have changed.
    const onFulfilled = args.length > 0 ? args[0] : undefined;
    const onRejected = args.length > 1 ? args[1] : undefined;
    const mapping = host?.mappingOfThen?.(self, onRejected) ?? AsyncContextSnapshot();
    // With the tracker off, every job starts in the empty mapping, so the engine can call the page's own handlers.
    if (!followsAwait && mapping === EMPTY) return apply(native, self, args);

    const handlers = [bindHandler(mapping, onFulfilled), bindHandler(mapping, onRejected)];
    if (isObject(self) && (getPrototypeOf(self) !== Native.prototype || hasOwn(self, "constructor"))) {
      return followSpecies(self, mapping, () => callExempt(self, native, self, handlers));
    }

    if (!keepsStacks()) {
      // With no exemption, the await hook puts this reaction between an enter and a leave. The mapping is then current
      // while the engine deals with the handler's result. Beside a context's markers, the two extra jobs are cheap.
      if (mapping !== EMPTY && hasSegments() && !host?.runsReactionsApart) return apply(native, self, handlers);
    } else if (!isRerouted && self !== inFinallyOf && looksLikeResolvingFunction(onFulfilled)) {
      // With no segments a resolving function needs no mapping, since the jobs that it queues would not inherit one.
      if (!followsAwait && looksLikeResolvingFunction(onRejected)) return apply(native, self, args);
      const then = (trailHandlers: unknown[]): unknown => callExempt(self, native, self, trailHandlers);
      return thenWithTrail(Native, then, handlers, [onFulfilled, onRejected]);
    }
    return callExempt(self, native, self, handlers);
  });

  patchFunction(Native.prototype, "finally", (native, self, args) => {
    // `finally` makes a promise of its handler's result, out of sight of the patched `Promise.resolve`.
    if (followsAwait ? keepsStacks() || !hasSegments() : AsyncContextSnapshot() !== EMPTY) {
      replaceArgument(args, 0, (handler) =>
        isFunction(handler) ? () => exemptNextRead(adopt(handler(), Native)) : handler,
      );
    }
    inFinallyOf = self;
    try {
      // `finally` reads the `constructor` once itself, before `then` reads it.
      return callExempt(mode == "hook" ? self : undefined, native, self, args);
    } finally {
      inFinallyOf = undefined;
    }
  });
}
