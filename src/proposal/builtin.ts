import { interceptNew } from "../base/constructor.js";
import type { Callable } from "../base/mapping.js";
import { construct, defineProperty, isObject, setPrototypeOf } from "../base/intrinsics.js";

export const tag = <T extends object>(object: T, value: string): T =>
  defineProperty(object, Symbol.toStringTag, { value, configurable: true });

/**
 * Gives a class the order of steps of a built-in constructor, which reads its arguments before
 * `new.target.prototype` and falls back to its own prototype. Class syntax can do neither.
 */
export function builtin(
  Class: new (...slots: never[]) => object,
  name: string,
  readSlots: (argument: unknown) => unknown[],
): unknown {
  defineProperty(Class, "name", { value: name });
  const constructor = interceptNew(Class as unknown as Callable, (args, newTarget) => {
    const instance = construct(Class, readSlots(args[0])) as object;
    const prototype: unknown = newTarget.prototype;
    return isObject(prototype) ? (setPrototypeOf(instance, prototype) as object) : instance;
  });
  return (tag(Class.prototype as { constructor: unknown }, "AsyncContext." + name).constructor = constructor);
}
