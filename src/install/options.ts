import type { AsyncLocalStorageClass } from "../backings/engine.js";
import { isFunction, isObject } from "../base/intrinsics.js";
import type { Backing } from "../base/registry.js";
import type { PatchName } from "./patch-names.js";

export interface InstallOptions {
  /** Forces a backing. By default the first that the runtime has: native, engine, patched. */
  backing?: Backing;
  /**
   * How many awaits of non-promises in a row keep their context with no read between them: 0 to 10,000, 32 by default.
   * With 0, only awaits of real promises are followed.
   */
  awaitDepth?: number;
  /** Patches to leave out. `"await"` is the await tracker. */
  disable?: readonly PatchName[];
  /** `"registration"` runs a listener in the context that added it, as zone.js does. The proposal's rule is `"dispatch"`. */
  listeners?: "dispatch" | "registration";
  /**
   * `"setters"`, the default, follows the loads that properties, `setAttribute`, markup, copies and first insertions
   * start. `"thorough"` also follows `<style>`, `<source>`, moves and adopted elements, and slows each insertion.
   */
  loads?: "setters" | "thorough";
  /**
   * What stays exactly as the engine has it while `await` is followed. `"order"`, the default, keeps the order of promise
   * jobs. `"stacks"` keeps the `at async` lines of V8's stack traces, and an `await` may take two more microtask turns.
   */
  preserve?: "order" | "stacks";
  /** The class for the engine backing, where it cannot be found without an import (workerd with `nodejs_als`). */
  AsyncLocalStorage?: AsyncLocalStorageClass;
}

/** A `run()` costs time in proportion to the depth. */
const MAX_AWAIT_DEPTH = 10_000;

export function refuse(reason: string): never {
  throw new TypeError("async-context-polyfill: " + reason);
}

function oneOf(what: string, known: string[], value: unknown): void {
  if (!known.includes(value as string)) refuse(`unknown ${what} "${String(value)}"; known: ${known.join(", ")}`);
}

const CHECKS: Record<keyof InstallOptions, (value: unknown, patchNames: string[]) => unknown> = {
  backing: (value) => oneOf("backing", ["native", "engine", "patched"], value),
  awaitDepth: (value) =>
    (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_AWAIT_DEPTH) ||
    refuse(`awaitDepth must be an integer from 0 to ${MAX_AWAIT_DEPTH}`),
  disable: (value, patchNames) =>
    Array.isArray(value)
      ? value.forEach((name) => oneOf("patch", patchNames, name))
      : refuse("disable must be an array"),
  listeners: (value) => oneOf("listeners", ["dispatch", "registration"], value),
  AsyncLocalStorage: (value) => isFunction(value) || refuse("AsyncLocalStorage must be a class"),
  loads: (value) => oneOf("loads", ["setters", "thorough"], value),
  preserve: (value) => oneOf("preserve", ["order", "stacks"], value),
};

export function checkOptions(options: unknown, patchNames: string[]): void {
  if (!isObject(options)) refuse("options must be an object");
  for (const [key, value] of Object.entries(options)) {
    oneOf("option", Object.keys(CHECKS), key);
    if (value !== undefined) CHECKS[key as keyof InstallOptions](value, patchNames);
  }
}
