/**
 * Built-ins, captured at load. Code that runs beneath one of the page's calls uses these and plain loops, because the
 * page may since have overwritten any method of a built-in, the array iterator included.
 */
export const {
  apply,
  construct,
  deleteProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  ownKeys,
  defineProperty: tryDefineProperty,
} = Reflect;
export const { defineProperty, hasOwn, setPrototypeOf } = Object;
export const { isArray } = Array;
export const { bind } = Function.prototype;
export const NativeProxy = Proxy;

const { exec } = RegExp.prototype;

export const isFunction = (value: unknown): value is (...args: unknown[]) => unknown => typeof value == "function";

export { isObject } from "./is-object.js";

/** Cuts a descriptor, a proxy's handler or a table off from whatever the page adds to `Object.prototype`. */
export const bare = <T extends object>(object: T): T => setPrototypeOf(object, null) as T;

export function append<T>(list: T[], item: T): void {
  list[list.length] = item;
}

export function forEach<T>(list: ArrayLike<T>, visit: (item: T) => void): void {
  for (let index = 0; index < list.length; index++) visit(list[index]!);
}

export const matchesPattern = (pattern: RegExp, text: string): boolean => !!apply(exec, pattern, [text]);

/** A WeakMap that keeps working when `WeakMap.prototype` is overwritten. Any value may be looked up. */
export interface SideTable<Value> {
  get(key: unknown): Value | undefined;
  set(key: object, value: Value | undefined): void;
}

const { get, set } = WeakMap.prototype;

export const SideTable = class extends WeakMap {
  // The default constructor would spread its arguments, through the array iterator.
  constructor() {
    super();
  }
} as new <Value>() => SideTable<Value>;
Object.defineProperties(SideTable.prototype, { get: { value: get }, set: { value: set } });
