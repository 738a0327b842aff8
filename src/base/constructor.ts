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

/** In JavaScriptCore, `super.x` throws in the constructor of a class that extends a proxy. */
function canExtendProxy(): unknown {
  try {
    return new (class extends (new NativeProxy(Object, {})) {
      constructor() {
        super();
        return super.constructor;
      }
    })();
  } catch {
    return false;
  }
}

const CAN_EXTEND_PROXY = /* @__PURE__ */ canExtendProxy();

/**
 * Stands in for `Class`, and leaves `new` to `make`. Where a proxy cannot be extended, it is a bound function over one,
 * which has copies of the static members.
 */
export function interceptNew(Class: Callable, make: (args: unknown[], newTarget: Callable) => object): Callable {
  const proxy: Callable = new NativeProxy(
    Class,
    bare<ProxyHandler<Callable>>({
      construct: (_, args, newTarget) => make(args, newTarget === proxy ? Class : (newTarget as Callable)),
    }),
  );
  if (CAN_EXTEND_PROXY) return proxy;
  const bound = apply(bind, proxy, []) as Callable;
  forEach(ownKeys(Class), (key) => {
    // Its own `length` and `name` would otherwise keep their places in the order of keys.
    deleteProperty(bound, key);
    defineProperty(bound, key, bare(getOwnPropertyDescriptor(Class, key)!));
  });
  return bound;
}
