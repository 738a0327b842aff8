/** Tells promises from other thenables, and triggers no trap of a proxy in doing so. */
import type { Store } from "../../base/mapping.js";
import { promisePrototype } from "./promise-prototype.js";
import { contractOf } from "./store.js";

/** For each `then` function, whether it was first met on a real promise. */
// eslint-disable-next-line no-var -- see index.ts
var metOnPromise: WeakMap<object, boolean> | undefined;

/** A proxy with the engine's `then` cannot be awaited at all, so it is no harm to ask this one for its prototype. */
export function isPlainPromise(value: object, then: unknown): boolean {
  const plain = promisePrototype();
  return then === plain.then && Object.getPrototypeOf(value) === plain;
}

function ignore(): void {}

/** Adds a reaction if `value` is a promise, and says whether it is. The language has no other test for that. */
export function reactTo(store: Store, value: object, onRejected: (reason: unknown) => void = ignore): boolean {
  try {
    // The patched `then` looks at its receiver before the engine's does.
    Reflect.apply(store.nativeThen ?? promisePrototype().then, value, [ignore, onRejected]);
    return true;
  } catch {
    return false;
  }
}

/** The test throws for a library's thenable and constructs a subclass, so it is made once for each `then`. */
function belongsToPromise(store: Store, then: object, value: object): boolean {
  if (then === promisePrototype().then) return true;
  metOnPromise ??= new WeakMap();
  if (!metOnPromise.has(then)) metOnPromise.set(then, reactTo(store, value));
  return metOnPromise.get(then)!;
}

/**
 * Whether `await` adds its reaction to `value` and takes no notice of its `then`.
 *
 * https://tc39.es/ecma262/#sec-promise-resolve
 */
export function isAwaitedDirectly(store: Store, value: object, then: unknown): boolean {
  if (then === undefined) return false;
  const isReal = typeof then == "function" ? belongsToPromise(store, then, value) : reactTo(store, value);
  return isReal && value.constructor === contractOf(store).NativePromise;
}
