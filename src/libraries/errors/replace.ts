import type { Callable } from "../../base/mapping.js";
import type { Registration } from "../../base/registry.js";

/** Puts a proxy with these traps in the place of a function, if there is one. */
export type Replace = (object: object, key: string, traps: ProxyHandler<Callable>) => void;

/** A core from before version 0.2.0 could not take a proxy away again, so beside one nothing is replaced. */
export const replacerOf =
  (registration: Registration): Replace =>
  (object, key, traps) =>
    registration.replaceFunction?.(object, key, (native) => new Proxy(native, Object.setPrototypeOf(traps, null)));
