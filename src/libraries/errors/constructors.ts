/** Sees each error where the page's code makes it. */
import type { Callable, Store } from "../../base/mapping.js";
import { canExtendProxy, hidesConstructorFrames } from "../../base/probes.js";
import type { Replace } from "./replace.js";
import { see } from "./sightings.js";

const SUBCLASSES = [
  "AggregateError",
  "EvalError",
  "RangeError",
  "ReferenceError",
  "SyntaxError",
  "TypeError",
  "URIError",
];

const { construct, getPrototypeOf, isExtensible } = Reflect;

/**
 * V8 starts an error's stack below the function that is given as `new.target`. So each trap gives itself, and has the
 * name and the prototype of the class that it stands for.
 */
function trapsFor(Native: Callable, store: Store): ProxyHandler<Callable> {
  function onCall(_: unknown, __: unknown, args: unknown[]): object {
    const error = construct(Native, args, onCall) as object;
    see(error, store.snapshot());
    return error;
  }

  function onNew(_: unknown, args: unknown[], newTarget: { prototype?: unknown }): object {
    const isSubclass = newTarget.prototype !== Native.prototype;
    const error = construct(Native, args, isSubclass ? (newTarget as Callable) : onNew) as object;
    see(error, store.snapshot());
    return error;
  }

  for (const trap of [onCall, onNew]) {
    trap.prototype = Native.prototype as object;
    Object.defineProperty(trap, "name", { value: Native.name });
  }
  return { apply: onCall, construct: onNew };
}

/** Does nothing in an engine where a trap would become the top frame of each stack, and so each error's location. */
export function watchConstructors(store: Store, replace: Replace): void {
  if (!hidesConstructorFrames() || !canExtendProxy()) return;
  const NativeError = Error;
  replace(globalThis, "Error", trapsFor(NativeError, store));
  const StandIn = Error;
  for (const name of SUBCLASSES) {
    const Native = (globalThis as unknown as Record<string, Callable | undefined>)[name];
    if (!Native) continue;
    replace(globalThis, name, {
      ...trapsFor(Native, store),
      // `TypeError` extends the global `Error`. The proxy of a frozen function has to give the true answer.
      getPrototypeOf: (target) =>
        getPrototypeOf(target) === NativeError && isExtensible(target) ? StandIn : getPrototypeOf(target),
    });
  }
}
