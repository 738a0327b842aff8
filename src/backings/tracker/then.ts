import { asHandlerLike } from "../../base/bind.js";
import { AsyncContextSnapshot, EMPTY, type Mapping, runInMapping } from "../../base/mapping.js";
import { getPrototypeOf, hasOwn, IN_WORKERD, isFunction, isObject } from "../../base/intrinsics.js";
import { type Patch, patchFunction } from "../../base/patch.js";
import { promiseOf } from "../../base/realm.js";
import { bindThenable } from "../../base/thenable.js";
import { callExempt } from "./await.js";
import { followSpecies } from "./species.js";
import { takeStranded } from "./stranded.js";
import { hasSegments } from "./tracker.js";

/**
 * `catch`, `finally` and the combinators all call `then`.
 *
 * https://tc39.es/proposal-async-context/#sec-performpromisethen
 */
export const patchThen: Patch = (realm) => {
  const Native = promiseOf(realm);

  /**
   * The engine resolves with a handler's result after the handler has returned. If the mapping is still current then,
   * and unseen jobs inherit it, the result is left alone. Otherwise it has to be asked for its `then` here.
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
    const onRejected = args.length > 1 && args[1];
    const mapping = takeStranded(self, onRejected) ?? AsyncContextSnapshot();
    const handlers = [bindHandler(mapping, args.length && args[0]), bindHandler(mapping, onRejected)];
    if (isObject(self) && (getPrototypeOf(self) !== Native.prototype || hasOwn(self, "constructor"))) {
      return followSpecies(self, mapping, () => callExempt(self, native, self, handlers));
    }
    // Beside a context's markers, two more jobs are cheap: the hook follows the reaction as it would an await's.
    const isFollowed = mapping !== EMPTY && hasSegments() && !IN_WORKERD;
    return callExempt(isFollowed || self, native, self, handlers);
  });
};
