import type { Callable } from "./mapping.js";
import {
  apply,
  bare,
  bind,
  defineProperty,
  deleteProperty,
  forEach,
  getOwnPropertyDescriptor,
  NativeProxy,
  ownKeys,
} from "./intrinsics.js";
import { canExtendProxy } from "./probes.js";

const CAN_EXTEND_PROXY = /* @__PURE__ */ canExtendProxy();

/** Gives a function that constructs as `Class` does, and has copies of its static members, but is another object. */
export function boundCopyOf(Class: Callable): Callable {
  const bound = apply(bind, Class, []) as Callable;
  forEach(ownKeys(Class), (key) => {
    // Its own `length` and `name` would otherwise keep their places in the order of keys.
    deleteProperty(bound, key);
    defineProperty(bound, key, bare(getOwnPropertyDescriptor(Class, key)!));
  });
  return bound;
}

/** Stands in for `Class`, and leaves `new` to `make`. It is a proxy, or a copy of one where a proxy cannot be extended. */
export function interceptNew(Class: Callable, make: (args: unknown[], newTarget: Callable) => object): Callable {
  const proxy: Callable = new NativeProxy(
    Class,
    bare<ProxyHandler<Callable>>({
      construct: (_, args, newTarget) => make(args, newTarget === proxy ? Class : (newTarget as Callable)),
    }),
  );
  return CAN_EXTEND_PROXY ? proxy : boundCopyOf(proxy);
}
