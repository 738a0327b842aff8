/**
 * Registers a wrapper for a listener, in such a way that the page cannot tell.
 *
 * Stack traces and long animation frames name the function that the browser called. So where it can, this file registers
 * a *pair*: the wrapper, and right after it the page's own function. The wrapper stands back until an event needs another
 * context than the current one. It then removes the page's function, and calls it itself from that event on.
 */
import { foreignRealmOf, replaceArgument, viewOf, wrapCallback, wrapMethods } from "../../base/bind.js";
import { AsyncContextSnapshot, type Callable, type Mapping, runInMapping } from "../../base/mapping.js";
import { apply, bare, isFunction, isObject, SideTable } from "../../base/intrinsics.js";
import { patchFunction, type Trap } from "../../base/patch.js";
import { IN_WORKERD } from "../../base/probes.js";
import { capture, type Realm } from "../../base/realm.js";
import { onUninstall } from "../../base/transaction.js";
import { type Reference, weakList, weakly } from "../../base/weak.js";

/** Is called when a listener is added. Its result gives the mapping for an event, or nothing for the current one. */
export type Binder = () => (event: unknown) => Mapping | undefined;

/** Only its wrapper holds a registration strongly, so both go when the engine drops the wrapper. */
interface Registration {
  wrapper: object;
  /** Whether the page's own function is registered after the wrapper. */
  isPair?: unknown;
  /** False once the engine has removed the wrapper. */
  isActive(): boolean;
  /** Puts the page's own listener in the wrapper's place, or with `false` only takes the wrapper out. */
  unwrap(keepsListener: boolean): void;
}

type Options = AddEventListenerOptions & Record<string, unknown>;
type ByKey = Record<string, Reference<Registration> | undefined>;

/** By target, by listener, and by capture and type. */
const registrations = new SideTable<SideTable<ByKey>>();
export const everyRegistration = weakList<Pick<Registration, "unwrap">>();
export const isAborted = capture<boolean>("AbortSignal", "aborted");

export function entry<Value>(table: SideTable<Value>, key: object, make: () => Value): Value {
  if (!table.get(key)) table.set(key, make());
  return table.get(key)!;
}

/** Whether a listener that is to run in `mapping` has to be wrapped for that. */
export const needsWrapper = (mapping: Mapping | undefined): unknown => mapping && mapping !== AsyncContextSnapshot();

/** Wraps a function or a `handleEvent` object. At each event, `shouldCall` says whether the wrapper calls it. */
export function wrap(listener: object, bind: Binder, shouldCall: (mapping?: Mapping) => boolean): object {
  const mappingOf = bind();
  const trap: Trap<unknown> = (fn, self, args) => {
    const mapping = mappingOf(args[0]);
    if (!shouldCall(mapping)) return;
    return mapping ? runInMapping(mapping, fn, self, args, true) : apply(fn, self, args);
  };
  return isFunction(listener)
    ? wrapCallback(listener, trap)
    : (wrapMethods(listener, () => trap, foreignRealmOf(listener)?.Proxy) as object);
}

/** Patches `addEventListener` and `removeEventListener`, for the event types that `wraps` accepts. */
export function patchListeners(
  realm: Realm,
  wraps: (type: string) => unknown,
  bind: Binder,
  makesPairs?: unknown,
): void {
  if (!realm.EventTarget) return;
  if (realm === globalThis) onUninstall(() => everyRegistration.drain((registration) => registration.unwrap(true)));

  // workerd's global object inherits from a copy of EventTarget.prototype.
  for (const owner of IN_WORKERD ? [realm.EventTarget.prototype, realm] : [realm.EventTarget.prototype]) {
    const { addEventListener: add, removeEventListener: remove } = owner;

    const trap: Trap<object | undefined> = (native, self, args) => {
      const listener = args[1];
      if (isObject(listener) && isObject(args[0])) args[0] = `${args[0] as unknown as string}`;
      const type = args[0];
      if (!isObject(listener) || typeof type != "string" || !wraps(type)) return apply(native, self, args);

      // The engine reads the options, once. Every later call gets a copy of what it read.
      const given = args[2];
      const options: Options = bare(isObject(given) ? {} : { capture: !!given });
      replaceArgument(args, 2, () => viewOf(given, (value, key) => (options[key] = value)));
      const call = (method: Callable, callback: object): unknown => apply(method, self, [type, callback, options]);

      const shouldCall = (mapping?: Mapping): boolean => {
        if (options.once) added.unwrap(false);
        if (added.isPair && needsWrapper(mapping)) {
          call(remove, listener);
          added.isPair = false;
        }
        return !added.isPair;
      };

      let isSpent = false;
      const added: Registration = {
        wrapper: native === add ? (args[1] = wrap(listener, bind, shouldCall)) : listener,
        isPair: makesPairs && isFunction(listener),
        isActive: () => !isSpent && !isAborted(options.signal),
        unwrap(keepsListener) {
          if (keepsListener && added.isActive()) call(add, listener);
          call(remove, added.wrapper);
          isSpent = true;
        },
      };
      const result: unknown = apply(native, self, args);

      const byListener = entry(registrations, self ?? realm, () => new SideTable());
      const byKey = entry(byListener, listener, () => bare<ByKey>({}));
      const key = `${options.capture ? "capture" : "bubble"} ${type}`;
      const known = byKey[key]?.();
      if (native === remove) {
        known?.unwrap(false);
      } else if (known?.isActive()) {
        // The engine ignores the duplicate, unless `document.open()` has erased the first.
        added.unwrap(false);
        call(add, known.wrapper);
        if (known.isPair) call(add, listener);
      } else if (added.isActive()) {
        // It may have been added before the install, with no wrapper.
        call(remove, listener);
        if (added.isPair) call(add, listener);
        everyRegistration.add((byKey[key] = weakly(added)));
      }
      return result;
    };

    patchFunction(owner, "addEventListener", trap);
    patchFunction(owner, "removeEventListener", trap);
  }
}
