/**
 * The one mechanism that replaces a realm's functions. A stand-in is a proxy of the original, so it has the original's
 * name, length and properties, and constructs only if that does. It keeps the descriptor, and prints the same text.
 */
import { interceptNew } from "./constructor.js";
import type { Callable } from "./mapping.js";
import {
  apply,
  bare,
  construct,
  forEach,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  isFunction,
  setPrototypeOf,
  NativeProxy,
  SideTable,
} from "./intrinsics.js";
import { interfaceOf, ownerOf, type Realm } from "./realm.js";
import { onUninstall, redefine } from "./transaction.js";

/** Patches one realm. An API that the realm lacks stays absent. */
export type Patch = (realm: Realm) => void;

/** Stands in for a call of `native`. It may change `args`, and leaves every refusal to `native`. */
export type Trap<Self = object> = (native: Callable, self: Self, args: unknown[]) => unknown;

/** Names of members, by the name of their interface. */
export type Members = Readonly<Record<string, readonly PropertyKey[]>>;

const originals = new SideTable<Callable>();
const standIns = new SideTable<Callable>();

/** A function with two names, such as `values` and `Symbol.asyncIterator`, stays one function. */
function standInFor(native: Callable, make: (native: Callable) => Callable): Callable {
  const standIn = standIns.get(native) ?? make(native);
  standIns.set(native, standIn);
  onUninstall(() => standIns.set(native, undefined));
  originals.set(standIn, originals.get(native) ?? native);
  const prototype = hasOwn(native, "prototype") && (native.prototype as object | undefined);
  if (prototype && prototype.constructor === native) redefine(prototype, "constructor", { value: standIn });
  return standIn;
}

/** Replaces a function, on the object that owns it. `make` need not give a proxy, but must then copy its shape. */
export function replaceFunction(
  object: object | null | undefined,
  key: PropertyKey,
  make: (native: Callable) => Callable,
): void {
  const native = (object as Record<PropertyKey, unknown> | undefined)?.[key];
  if (!isFunction(native)) return;
  const owner = ownerOf(object, key)!;
  redefine(owner, key, {
    value: standInFor(native, make),
    writable: getOwnPropertyDescriptor(owner, key)!.writable ?? true,
  });
}

const trapping =
  <Self>(trap: Trap<Self>, isNeeded?: () => unknown) =>
  (native: Callable): Callable => {
    const whenNeeded = {
      get apply() {
        return isNeeded!() ? trap : undefined;
      },
    };
    const handler = bare((isNeeded ? whenNeeded : { apply: trap }) as ProxyHandler<Callable>);
    // Another library may still hold the stand-in after the uninstall. It then only forwards.
    onUninstall(() => delete handler.apply);
    return new NativeProxy(native, handler);
  };

/**
 * While `isNeeded` gives a falsy value, the page calls the native function with no frame of ours between them. That
 * matters for a function that returns a promise: Chromium blames the nearest script for the time that its handlers take.
 */
export function patchFunction<Self>(
  object: object | null | undefined,
  key: PropertyKey,
  trap: Trap<Self>,
  isNeeded?: () => unknown,
): void {
  replaceFunction(object, key, trapping(trap, isNeeded));
}

export function patchAccessor<Self>(owner: object, key: PropertyKey, half: "get" | "set", trap: Trap<Self>): void {
  const native = getOwnPropertyDescriptor(owner, key)?.[half];
  if (native) redefine(owner, key, { [half]: standInFor(native, trapping(trap)) });
}

/** Visits each of `members` that the realm has as an own member of that interface. */
export function eachMember(
  realm: Realm,
  members: Members,
  visit: (prototype: object, key: PropertyKey, name: string) => void,
): void {
  for (const name in bare(members)) {
    const prototype = interfaceOf(realm, name)?.prototype;
    forEach(
      members[name]!,
      (key) => prototype && getOwnPropertyDescriptor(prototype, key) && visit(prototype, key, name),
    );
  }
}

export function patchMethods<Self = object>(
  realm: Realm,
  members: Members,
  trap: Trap<Self>,
  isNeeded?: () => unknown,
): void {
  eachMember(realm, members, (prototype, key) => patchFunction(prototype, key, trap, isNeeded));
}

export function patchAccessors<Self>(realm: Realm, members: Members, half: "get" | "set", trap: Trap<Self>): void {
  eachMember(realm, members, (prototype, key) => patchAccessor(prototype, key, half, trap));
}

/** `prepare` may change the arguments of a global constructor, and may return a function to see the new object. */
export function patchConstructor(
  realm: Realm,
  name: string,
  prepare: (args: unknown[]) => void | ((instance: never) => void),
): void {
  replaceFunction(realm, name, (native) =>
    interceptNew(native, (args, newTarget) => {
      const after = prepare(args);
      const instance = construct(native, args, newTarget) as never;
      after?.(instance);
      return instance;
    }),
  );
}

/** Makes the host's own subclasses of patched constructors, among the globals that match `names`, extend the stand-ins. */
export function inheritFromStandIns(realm: Realm, names: RegExp): void {
  for (let scope: object | null = realm; scope; scope = getPrototypeOf(scope)) {
    for (const name of Object.getOwnPropertyNames(scope)) {
      const subclass: unknown = names.test(name) && getOwnPropertyDescriptor(scope, name)!.value;
      const native = isFunction(subclass) && getPrototypeOf(subclass);
      if (!native || !standIns.get(native)) continue;
      setPrototypeOf(subclass, standIns.get(native)!);
      onUninstall(() => setPrototypeOf(subclass, native));
    }
  }
}

/** A trap that lets `before` see or change the arguments, and then calls the native function. */
export const beforeCall =
  <Self>(before: (self: Self, args: unknown[]) => void): Trap<Self> =>
  (native, self, args) => {
    before(self, args);
    return apply(native, self, args);
  };

/** A trap that calls the native function, and then shows `after` its result. */
export const afterCall =
  <Self, Result>(after: (result: Result, self: Self, args: unknown[]) => void): Trap<Self> =>
  (native, self, args) => {
    const result = apply(native, self, args) as Result;
    after(result, self, args);
    return result;
  };

/** A proxy prints with no name, and session recorders and SDKs take that for a function that they must avoid. */
export const printAsOriginals: Patch = ({ Function: { prototype } }) => {
  if (getOwnPropertyDescriptor(prototype, "toString")!.configurable) {
    patchFunction(prototype, "toString", (native, self, args) => apply(native, originals.get(self) ?? self, args));
  }
};
