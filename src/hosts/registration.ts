/** `listeners: "registration"`: a listener runs in the context that added it, as under zone.js. */
import { apply, getPrototypeOf, isObject, SideTable } from "../intrinsics.js";
import { AsyncContextSnapshot } from "../spec/frame.js";
import { patchHandler, patchListenerMethods, wrapListener } from "./events.js";
import { interfaceOf, type Patch } from "./patch.js";

/** Wrappers by target, by listener, and by capture and type. */
const registrations = new SideTable<WeakMap<object, Record<string, object | undefined>>>();

function entry<Value>(table: WeakMap<object, Value>, key: object, initial: Value): Value {
  return table.get(key) ?? table.set(key, initial).get(key)!;
}

export const eventsByRegistration: Patch = (realm) => {
  const { addEventListener } = realm.EventTarget.prototype;
  const bind = (listener: object, onCall?: () => void): object => {
    const frame = AsyncContextSnapshot();
    return wrapListener(realm, listener, () => (onCall?.(), frame));
  };

  patchListenerMethods(realm, (native, self, args, removeEventListener) => {
    const [type, listener, options] = args as [string, unknown, AddEventListenerOptions | boolean | undefined];
    if (!isObject(listener)) return apply(native, self, args);
    // It may have been added before the install, with no wrapper.
    const removeBare = (): unknown => apply(removeEventListener, self, [type, listener, options]);
    const wrappers = entry(entry(registrations, self ?? realm, new SideTable()), listener, {});
    const key = !(isObject(options) ? options.capture : options) + type;
    const known = wrappers[key];
    if (native === removeEventListener) {
      wrappers[key] = undefined;
      if (known) apply(native, self, [type, known, options]);
      return removeBare();
    }
    const { once, signal } = isObject(options) ? options : ({} as AddEventListenerOptions);
    const forget = (): void => {
      if (wrappers[key] === wrapper) wrappers[key] = undefined;
    };
    const wrapper = (args[1] = known ?? bind(listener, once ? forget : undefined));
    apply(native, self, args);
    removeBare();
    if (!known && !signal?.aborted) {
      wrappers[key] = wrapper;
      if (signal) apply(addEventListener, signal, ["abort", forget]);
    }
  });

  const owners = new Set<object>();
  for (let scope: object | null = realm; scope; scope = getPrototypeOf(scope)) {
    owners.add(scope);
    for (const name of Object.getOwnPropertyNames(scope)) {
      const prototype = /^[A-Z]/.test(name) && interfaceOf(realm, name)?.prototype;
      if (prototype instanceof realm.EventTarget) owners.add(prototype);
    }
  }
  for (const owner of owners) {
    for (const key of Object.getOwnPropertyNames(owner)) if (/^on/.test(key)) patchHandler(owner, key, bind);
  }
};
