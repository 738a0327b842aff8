/** What a patch hands the engine in place of the page's callback or dictionary. */
import { AsyncContextSnapshot, type Callable, type Mapping, runInMapping } from "./mapping.js";
import {
  apply,
  bare,
  bind,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  isFunction,
  isObject,
  NativeProxy,
  ownKeys,
  SideTable,
} from "./intrinsics.js";
import { beforeCall, type Trap } from "./patch.js";
import type { Realm } from "./realm.js";

/** What can make a function of another realm, with no `eval`. */
interface Foreign {
  Proxy: ProxyConstructor;
  call: Callable;
}

/** By each known realm's `Object.prototype`. */
const foreigners = new SideTable<Foreign>();
let hasOtherRealms = false;

export function meetRealm(realm: Realm): void {
  if (realm === globalThis) return;
  foreigners.set(realm.Object.prototype, { Proxy: realm.Proxy, call: realm.Function.prototype.call });
  hasOtherRealms = true;
}

/**
 * A host reports a callback's errors to the callback's realm, and drops a callback whose iframe is gone. So a wrapper
 * must be of the same realm as what it wraps.
 */
export function foreignRealmOf(object: object | null): Foreign | undefined {
  try {
    for (; hasOtherRealms && object; object = getPrototypeOf(object)) {
      if (foreigners.get(object)) return foreigners.get(object);
    }
  } catch {
    // A revoked proxy, or a window of another origin.
  }
}

/** A promise's job looks through a proxy for its handler's realm, but stops at that realm's own `call`. */
export function asHandlerLike(handler: Callable, wrapper: Callable): Callable {
  const foreign = foreignRealmOf(handler);
  return foreign ? (apply(bind, foreign.call, [wrapper, undefined]) as Callable) : wrapper;
}

/** It shares no properties with the callback, so what a library stores on it (Sentry, its own wrapper) stays there. */
export function wrapCallback(callback: Callable, trap: Trap<unknown>): Callable {
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    return trap(callback, this, args);
  }
  const foreign = foreignRealmOf(callback);
  return foreign ? new foreign.Proxy(wrapper, bare({})) : wrapper;
}

/** What is not a function is left for the host to refuse. `isFromHost` is as for `Store.run`. */
export const bindCallback = (mapping: Mapping, callback: unknown, isFromHost?: boolean): unknown =>
  isFunction(callback)
    ? wrapCallback(callback, (fn, self, args) => runInMapping(mapping, fn, self, args, isFromHost))
    : callback;

/** Replaces an argument only if it was given, since the host counts them. */
export function replaceArgument(args: unknown[], index: number, replace: (argument: unknown) => unknown): void {
  if (index < args.length) args[index] = replace(args[index]);
}

export function bindArgument(args: unknown[], index: number, mapping = AsyncContextSnapshot()): void {
  replaceArgument(args, index, (callback) => bindCallback(mapping, callback));
}

/** A trap for a function whose argument 0 is a callback, which runs in the context of the call. */
export const bindsCallback: Trap<unknown> = beforeCall((_, args) => bindArgument(args, 0));

/** A trap for a `then` that the tracker does not cover. */
export const bindsHandlers: Trap<unknown> = beforeCall((_, args) => {
  bindArgument(args, 0);
  bindArgument(args, 1);
});

const { set } = Reflect;

/**
 * Stands in for a dictionary. Each member is read when the host reads it, and only then; `see` gives what the host gets.
 * The target is a blank, because the engine would check each answer against the dictionary, and so ask it twice.
 */
export const viewOf = (
  dictionary: unknown,
  see: (value: unknown, key: string) => unknown,
  RealmProxy = NativeProxy,
): unknown =>
  isObject(dictionary)
    ? new RealmProxy(
        {},
        bare<ProxyHandler<object>>({
          get: (_, key: string) => see((dictionary as Record<string, unknown>)[key], key),
          has: (_, key) => key in dictionary,
          // The rest serve a library that patched the function before us, and that copies or changes its options.
          set: (_, key, value) => set(dictionary, key, value),
          ownKeys: () => ownKeys(dictionary),
          getOwnPropertyDescriptor(_, key) {
            const descriptor = getOwnPropertyDescriptor(dictionary, key);
            return descriptor && bare({ ...descriptor, configurable: true });
          },
        }),
      )
    : dictionary;

/** A view of a dictionary of callbacks. Each is called on the dictionary itself, through the trap for its key. */
export const wrapMethods = (
  dictionary: unknown,
  trapFor: (key: string) => Trap<unknown>,
  RealmProxy?: ProxyConstructor,
): unknown =>
  viewOf(
    dictionary,
    (value, key) => {
      if (!isFunction(value)) return value;
      const trap = trapFor(key);
      return wrapCallback(value, (method, _, args) => trap(method, dictionary, args));
    },
    RealmProxy,
  );
