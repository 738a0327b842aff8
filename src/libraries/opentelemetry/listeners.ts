/** Binds the listeners of an event target or an event emitter. */
import { isFunction, isObject } from "../../base/intrinsics.js";
import type { AnyFunction } from "../functions.js";

/** The methods that add a listener, and those that remove one: of an `EventTarget`, then of an `EventEmitter`. */
const FAMILIES = [
  [["addEventListener"], ["removeEventListener"]],
  [
    ["on", "addListener", "once", "prependListener", "prependOnceListener"],
    ["off", "removeListener"],
  ],
] as const;

const NONE = Symbol();

/** Calls the target's own method with this listener, and the caller's other arguments. */
type Forward = (listener: unknown) => unknown;

interface Bound {
  /** A listener always gets the same wrapper, so the target can still recognise a listener that is added twice. */
  wrapper: AnyFunction;
  /** The events for which it has been added. */
  types: Set<unknown>;
}

/** Makes `target` pass each listener that it gets through `bind`, and still remove it by the original. */
export function bindListeners(target: object, bind: (listener: AnyFunction) => AnyFunction): void {
  const methods = target as Record<string, unknown>;
  const bound = new WeakMap<object, Bound>();
  // The methods call each other, as `once` calls `on`, and only the outermost call may swap the listener.
  const underWay: Record<"addedType" | "removedListener", unknown> = { addedType: NONE, removedListener: NONE };

  function during(what: keyof typeof underWay, value: unknown, fn: () => unknown): unknown {
    const outer = underWay[what];
    underWay[what] = value;
    try {
      return fn();
    } finally {
      underWay[what] = outer;
    }
  }

  function wrap(listener: object): AnyFunction {
    const call = isFunction(listener)
      ? listener
      : (event: Event) => (listener as EventListenerObject).handleEvent(event);
    const inContext = bind(call);
    // An emitter may call a listener while it is being added, and that may add another.
    return new Proxy(inContext, { apply: (...args) => during("addedType", NONE, () => Reflect.apply(...args)) });
  }

  function add(forward: Forward, type: unknown, listener: unknown): unknown {
    const isListener = isFunction(listener) || (isObject(listener) && "handleEvent" in listener);
    if (!isListener || underWay.addedType === type) return forward(listener);
    if (!bound.has(listener)) bound.set(listener, { wrapper: wrap(listener), types: new Set() });
    const { wrapper, types } = bound.get(listener)!;
    types.add(type);
    return during("addedType", type, () => forward(wrapper));
  }

  /**
   * Whether to remove the unwrapped listener too, which may have been added before `bind` was called. We do not simply
   * always try, because some emitters mishandle the removal of a listener that they do not have.
   */
  function removesOriginal(type: unknown, listener: unknown, { wrapper, types }: Bound): boolean {
    const listed: unknown = isFunction(methods.listeners) && methods.listeners(type);
    if (!Array.isArray(listed)) return !types.has(type) || isFunction(methods.dispatchEvent);
    // Node's emitter, which has `rawListeners`, removes one registration at a call.
    return listed.includes(listener) && !(methods.rawListeners && listed.includes(wrapper));
  }

  function remove(forward: Forward, type: unknown, listener: unknown): unknown {
    const known = bound.get(listener as object);
    if (!known || underWay.removedListener === listener) return forward(listener);
    const withOriginal = removesOriginal(type, listener, known);
    const result = forward(known.wrapper);
    return (withOriginal && during("removedListener", listener, () => forward(listener))) || result;
  }

  function override(key: string, trap: typeof add): void {
    const original = methods[key];
    if (!isFunction(original)) return;
    const value = new Proxy(original, {
      apply(method, self, args: unknown[]) {
        const [type, given, ...rest] = args;
        if (args.length < 2) return Reflect.apply(method, self, args);
        return trap((listener) => Reflect.apply(method, self, [type, listener, ...rest]), type, given);
      },
    });
    Reflect.defineProperty(target, key, { value, writable: true, configurable: true });
  }

  for (const [adders, removers] of FAMILIES) {
    if (!removers.some((key) => isFunction(methods[key]))) continue;
    for (const key of adders) override(key, add);
    for (const key of removers) override(key, remove);
  }
}
