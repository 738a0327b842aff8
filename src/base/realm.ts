/** What a patch may ask of a realm. It asks at the install, and asks nothing of the page's own objects. */
import { apply, getOwnPropertyDescriptor, getPrototypeOf, isFunction, isObject } from "./intrinsics.js";
import { IN_BROWSER, NativePromise } from "./probes.js";

export type Realm = typeof globalThis;

type Interfaces = Record<string, { prototype?: object } | undefined>;

/** zone.js puts a facade in the place of some interfaces, and keeps the host's under another name. */
export const interfaceOf = (realm: Realm, name: string): Interfaces[string] =>
  (realm as unknown as Interfaces)["__zone_symbol__" + name] ?? (realm as unknown as Interfaces)[name];

export { NativePromise };

export const promiseOf = (realm: Realm): PromiseConstructor => (realm === globalThis ? NativePromise : realm.Promise);

/** The object on the prototype chain of `object` that has `key` as its own. */
export function ownerOf(object: object | null | undefined, key: PropertyKey): object | null | undefined {
  while (object && !getOwnPropertyDescriptor(object, key)) object = getPrototypeOf(object);
  return object;
}

/** Calls a captured getter or method. It gives `undefined`, and does not throw, for a receiver of another kind. */
export type Captured<Result> = (receiver: unknown, ...args: unknown[]) => Result | undefined;

/** Takes a getter or a method of an interface as it is now, so that no subclass or form field can shadow it. */
/* @__NO_SIDE_EFFECTS__ */
export function capture<Result>(name: string, key: string, realm: Realm = globalThis): Captured<Result> {
  const owner = ownerOf(interfaceOf(realm, name)?.prototype, key);
  const descriptor = owner && getOwnPropertyDescriptor(owner, key);
  const native: unknown = descriptor?.get ?? descriptor?.value;
  return (receiver, ...args) => {
    if (!isObject(receiver)) return;
    try {
      if (isFunction(native)) return apply(native, receiver, args) as Result;
      // Some server runtimes put an attribute on each instance.
      if (!IN_BROWSER) return (receiver as Record<string, Result>)[key];
    } catch {
      // The engine's own call is the one to refuse it.
    }
  };
}
