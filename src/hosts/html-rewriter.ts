import { apply, construct, isFunction, isObject, NativeProxy, SideTable } from "../intrinsics.js";
import { AsyncContextSnapshot, type Callable, runInFrame } from "../spec/frame.js";
import { afterCall, interfaceOf, type Patch, patchMethods } from "./patch.js";

const registrations = new SideTable<[method: Callable, args: unknown[]][]>();

/**
 * workerd's `HTMLRewriter` calls its handlers in the context of `transform()`. One rewriter may serve overlapping
 * requests, and a handler cannot tell which is calling, so each `transform()` gets a copy with bound handlers.
 */
export const htmlRewriter: Patch = (realm) => {
  patchMethods(realm, "HTMLRewriter", "on onDocument", (native, self, args) =>
    afterCall(() => registrations.set(self, [...(registrations.get(self) ?? []), [native, args]]))(native, self, args),
  );
  patchMethods(realm, "HTMLRewriter", "transform", (native, self, args) => {
    const frame = AsyncContextSnapshot();
    const bind = (handlers: unknown): unknown =>
      isObject(handlers)
        ? new NativeProxy(
            {},
            {
              get(_, key) {
                const handler = (handlers as Record<PropertyKey, unknown>)[key];
                return isFunction(handler)
                  ? (...content: unknown[]) => runInFrame(frame, handler, handlers, content)
                  : handler;
              },
            },
          )
        : handlers;
    const calls = registrations.get(self);
    if (calls) {
      self = construct(interfaceOf(realm, "HTMLRewriter") as Callable, []) as object;
      for (const [method, parameters] of calls) apply(method, self, parameters.map(bind));
    }
    return apply(native, self, args);
  });
};
