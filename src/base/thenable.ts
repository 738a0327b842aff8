import { AsyncContextSnapshot, runInMapping } from "./mapping.js";
import { isFunction, isObject } from "./intrinsics.js";
import { NativePromise } from "./realm.js";

/**
 * The engine calls a thenable's `then` in a job of its own. This gives what to resolve a promise with in place of
 * `value`, so that the call is in the current mapping wherever that job is queued. A promise's own `then` needs no mapping.
 *
 * https://tc39.es/proposal-async-context/#sec-newpromiseresolvethenablejob
 */
export function bindThenable(value: unknown, { prototype } = NativePromise): unknown {
  const then = isObject(value) && (value as { then?: unknown }).then;
  if (!isFunction(then) || then === prototype.then) return value;
  const mapping = AsyncContextSnapshot();
  return { then: (...args: unknown[]) => runInMapping(mapping, then, value, args) };
}
