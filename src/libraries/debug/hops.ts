/** Wraps the functions that begin an asynchronous step, to note its kind and its call site. */
import type { Callable } from "../../base/mapping.js";
import { printsAsAnonymousBuiltIn } from "../../base/probes.js";
import type { Registration } from "../../base/registry.js";
import { SCHEDULERS } from "./checks.js";
import type { Recorder } from "./recorder.js";
import { enterTrail, followAwait, isShadowRead } from "./shadow.js";
import { HIDES_AWAIT_SITES, SITE_DEPTH, siteIn, stackBelow } from "./stack.js";
import { extend, type Trail } from "./trail.js";

/** `stack` gives the lines beneath the wrapped call. */
type Trap = (original: Callable, self: unknown, args: unknown[], stack: string[]) => unknown;

export const promisePrototype = Object.getPrototypeOf((async () => {})()) as object;

/** Puts `trap` around a method. An accessor is left alone, since it belongs to a library that watches the property. */
export function wrapMethod(
  installation: Registration,
  owner: object | undefined,
  key: string,
  trap: Trap,
  { depth = SITE_DEPTH, when = (): boolean => true } = {},
): void {
  const descriptor = owner && Object.getOwnPropertyDescriptor(owner, key);
  if (!owner || descriptor?.get || typeof Reflect.get(owner, key) != "function") return;
  function apply(original: Callable, self: unknown, args: unknown[]): unknown {
    // The result is kept in a variable, because Safari drops the frame of a function that ends in a call.
    const result = when() ? trap(original, self, args, stackBelow(apply, depth)) : Reflect.apply(original, self, args);
    return result as unknown;
  }
  const make = (original: Callable): Callable => new Proxy(original, { apply });
  if (installation.replaceFunction) installation.replaceFunction(owner, key, make);
  else Reflect.set(owner, key, make(Reflect.get(owner, key) as Callable));
}

const isWorthKeeping = ({ mapping, event, lost }: Trail): boolean => !!(mapping.length || event || lost);

/** The polyfill tells the engine's resolving functions by their text, to keep async stacks, so those stay unwrapped. */
const isPagesFunction = (value: unknown): value is Callable =>
  typeof value == "function" && !printsAsAnonymousBuiltIn(value);

const onTrail = (trail: Trail, callback: unknown): unknown =>
  isPagesFunction(callback)
    ? function (this: unknown, ...args: unknown[]): unknown {
        const goBack = enterTrail(trail);
        try {
          return Reflect.apply(callback, this, args) as unknown;
        } finally {
          goBack();
        }
      }
    : callback;

export function followCallbacks(installation: Registration, recorder: Recorder): void {
  /** The first `count` arguments are callbacks. */
  function follow(owner: object | undefined, key: string, count = 1): void {
    const trap: Trap = (original, self, args, stack) => {
      const next = extend(recorder.trail(), key, siteIn(stack));
      const bound = args.map((argument, index) => (index < count ? onTrail(next, argument) : argument));
      return Reflect.apply(original, self, bound);
    };
    wrapMethod(installation, owner, key, trap, { when: () => isWorthKeeping(recorder.trail()) });
  }

  for (const name in SCHEDULERS) follow(globalThis, name);
  follow(promisePrototype, "then", 2);
}

/** An event's hop gets the site of the `send` that caused it, or else of the `addEventListener` or `wrap`. */
export function followEvents(installation: Registration, recorder: Recorder): void {
  const noting =
    (keyOf: (self: unknown, args: unknown[]) => unknown): Trap =>
    (original, self, args, stack) => {
      const key = keyOf(self, args);
      if (Object(key) === key) recorder.noteStart(key as object, siteIn(stack));
      return Reflect.apply(original, self, args);
    };
  const ofTarget = noting((self) => self);
  const ofFunction = noting((_, args) => args[0]);
  const ofListener = noting((_, args) => args[1]);
  wrapMethod(installation, globalThis.XMLHttpRequest?.prototype, "send", ofTarget);
  wrapMethod(installation, globalThis.EventTarget?.prototype, "addEventListener", ofListener);
  wrapMethod(installation, installation.AsyncContext.Snapshot, "wrap", ofFunction);
}

/**
 * Wraps the tracker's getter of `Promise.prototype.constructor`. The tracker lets many reads pass, such as those of
 * compiled code, and a reaction there would cost an error its stack or its report. So the shadow follows only the reads
 * at which the tracker adds a reaction itself or asks for the mapping.
 */
export function followNativeAwaits(recorder: Recorder, onError: (reason: unknown) => void): void {
  const original = Object.getOwnPropertyDescriptor(promisePrototype, "constructor")!.get!;
  let reads = 0;
  function get(this: object): unknown {
    if (isShadowRead()) return undefined;
    const before = ++reads + recorder.snapshots;
    const constructor: unknown = original.call(this);
    // The tracker's `then` reads `constructor` in turn, which it answers with nothing.
    if (!constructor || reads + recorder.snapshots == before) return constructor;
    const trail = recorder.trail();
    const stack = isWorthKeeping(trail) && !HIDES_AWAIT_SITES ? stackBelow(get, SITE_DEPTH) : [];
    const next = isWorthKeeping(trail) ? extend(trail, "await", siteIn(stack)) : undefined;
    try {
      followAwait(this, next, onError);
    } catch {
      // It inherits from `Promise.prototype`, but is no promise.
    }
    return constructor;
  }
  Reflect.defineProperty(promisePrototype, "constructor", { get });
}
