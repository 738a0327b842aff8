/** Registers a wrapper in place of a listener or an `on…` handler, in such a way that the page cannot tell. */
import { foreignRealmOf, replaceArgument, viewOf, wrapCallback, wrapMethods } from "../../base/bind.js";
import { type Callable, type Mapping, runInMapping } from "../../base/mapping.js";
import {
  apply,
  bare,
  getOwnPropertyDescriptor,
  IN_WORKERD,
  isFunction,
  isObject,
  SideTable,
} from "../../base/intrinsics.js";
import { patchAccessor, patchFunction, type Trap } from "../../base/patch.js";
import { capture, type Realm } from "../../base/realm.js";
import { onUninstall } from "../../base/transaction.js";
import { type Reference, weakList, weakly } from "../../base/weak.js";

/** Is called when a listener is added. Its result gives the mapping for an event, or nothing for the current one. */
export type Binder = () => (event: unknown) => Mapping | undefined;

/** Only its wrapper holds a registration strongly, so both go when the engine drops the wrapper. */
interface Registration {
  wrapper: object;
  /** False once the engine has removed the wrapper. */
  isActive(): boolean;
  /** Puts the page's own listener in the wrapper's place, or with `false` only takes the wrapper out. */
  unwrap(keepsListener: boolean): void;
}

type Options = AddEventListenerOptions & Record<string, unknown>;
type ByKey = Record<string, Reference<Registration> | undefined>;

/** By target, by listener, and by capture and type. */
const registrations = new SideTable<SideTable<ByKey>>();
const everyRegistration = weakList<Pick<Registration, "unwrap">>();
const handlers = new SideTable<Pick<Registration, "unwrap"> & { original: object; wasCalled?: boolean }>();
const isAborted = capture<boolean>("AbortSignal", "aborted");

function entry<Value>(table: SideTable<Value>, key: object, make: () => Value): Value {
  if (!table.get(key)) table.set(key, make());
  return table.get(key)!;
}

/** Wraps a function or a `handleEvent` object. */
function wrap(listener: object, bind: Binder, onCall: () => void): object {
  const mappingOf = bind();
  const trap: Trap<unknown> = (fn, self, args) => {
    onCall();
    const mapping = mappingOf(args[0]);
    return mapping ? runInMapping(mapping, fn, self, args, true) : apply(fn, self, args);
  };
  return isFunction(listener)
    ? wrapCallback(listener, trap)
    : (wrapMethods(listener, () => trap, foreignRealmOf(listener)?.Proxy) as object);
}

/** Patches `addEventListener` and `removeEventListener`, for the event types that `wraps` accepts. */
export function patchListeners(realm: Realm, wraps: (type: string) => unknown, bind: Binder): void {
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

      let isSpent = false;
      const added: Registration = {
        wrapper:
          native === add ? (args[1] = wrap(listener, bind, () => options.once && added.unwrap(false))) : listener,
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
      const key = !options.capture + type;
      const known = byKey[key]?.();
      if (native === remove) {
        known?.unwrap(false);
      } else if (known?.isActive()) {
        // The engine ignores the duplicate, unless `document.open()` has erased the first.
        added.unwrap(false);
        call(add, known.wrapper);
      } else if (added.isActive()) {
        // It may have been added before the install, with no wrapper.
        call(remove, listener);
        everyRegistration.add((byKey[key] = weakly(added)));
      }
      return result;
    };

    patchFunction(owner, "addEventListener", trap);
    patchFunction(owner, "removeEventListener", trap);
  }
}

/** Makes an `on…` property store a wrapper, and still give back what was assigned. */
export function patchHandler(owner: object, key: PropertyKey, bind: Binder): void {
  const get = getOwnPropertyDescriptor(owner, key)?.get;
  // workerd fetches `onabort` through its getter when it fires the event, and must then be given the wrapper.
  const hasFired = (target: unknown): unknown => IN_WORKERD && key == "onabort" && isAborted(target);

  patchAccessor(owner, key, "set", (set, self, args) => {
    const original = args[0];
    if (isFunction(original) && !hasFired(self)) {
      const wrapper = (args[0] = wrap(original, bind, () => (handler.wasCalled = true)));
      const handler = {
        original,
        wasCalled: false,
        unwrap: () => apply(get!, self, []) === wrapper && apply(set, self, [original]),
      };
      apply(set, self, args);
      handlers.set(wrapper, handler);
      return everyRegistration.add(weakly(handler));
    }
    return apply(set, self, args);
  });

  patchAccessor(owner, key, "get", (native, self, args) => {
    const stored: unknown = apply(native, self, args);
    const handler = handlers.get(stored);
    return handler && (handler.wasCalled || !hasFired(self)) ? handler.original : stored;
  });
}
