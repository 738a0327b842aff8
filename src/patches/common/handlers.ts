/** Makes an `on…` property store a wrapper, and still give back what was assigned. */
import { apply, getOwnPropertyDescriptor, isFunction, SideTable } from "../../base/intrinsics.js";
import { patchAccessor } from "../../base/patch.js";
import { IN_WORKERD } from "../../base/probes.js";
import { weakly } from "../../base/weak.js";
import { type Binder, everyRegistration, isAborted, wrap } from "./listeners.js";

/** Is told of each assignment to one `on…` property, before it is made. Says whether to leave the handler unwrapped. */
export type OnAssigning = (target: object, isHandler: boolean) => boolean;

/**
 * May take over the decision of when a property's handlers are wrapped. It is given the function that wraps a target's
 * present handler, and returns nothing if each is to be wrapped at once.
 */
export type WrapsLate = (owner: object, type: string, wrapHandler: (target: object) => void) => OnAssigning | undefined;

/** By wrapper. */
const handlers = new SideTable<{ original: object; wasCalled: boolean }>();

export function patchHandler(owner: object, type: string, bind: Binder, wrapsLate?: WrapsLate): void {
  const key = "on" + type;
  const { get, set } = getOwnPropertyDescriptor(owner, key) ?? {};
  if (!get || !set) return;
  // workerd fetches `onabort` through its getter when it fires the event, and must then be given the wrapper.
  const hasFired = (target: unknown): unknown => IN_WORKERD && type == "abort" && isAborted(target);

  const wrapHandler = (target: object): void => {
    const original: unknown = apply(get, target, []);
    if (!isFunction(original) || handlers.get(original) || hasFired(target)) return;
    const wrapper = wrap(original, bind, () => (handler.wasCalled = true));
    const handler = {
      original,
      wasCalled: false,
      unwrap: () => apply(get, target, []) === wrapper && apply(set, target, [original]),
    };
    apply(set, target, [wrapper]);
    handlers.set(wrapper, handler);
    everyRegistration.add(weakly(handler));
  };
  const onAssigning = wrapsLate?.(owner, type, wrapHandler);

  patchAccessor(owner, key, "set", (_, self: object, args) => {
    const isHandler = isFunction(args[0]);
    // A guard goes ahead of the handler, since a target that is no node may call its listeners in the order of adding.
    const isLeft = onAssigning?.(self, isHandler);
    apply(set, self, args);
    if (isHandler && !isLeft) wrapHandler(self);
  });

  patchAccessor(owner, key, "get", (_, self, args) => {
    const stored: unknown = apply(get, self, args);
    const handler = handlers.get(stored);
    return handler && (handler.wasCalled || !hasFired(self)) ? handler.original : stored;
  });
}
