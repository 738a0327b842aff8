import { defineProperty, getOwnPropertyDescriptor, isFunction } from "../base/intrinsics.js";
import { builtin } from "./builtin.js";
import { AsyncContextSnapshot, type Callable, type Mapping, runInMapping } from "../base/mapping.js";

/** https://tc39.es/proposal-shadowrealm/#sec-copynameandlength */
function CopyNameAndLength(wrapped: Callable, target: Callable): Callable {
  const length: unknown = getOwnPropertyDescriptor(target, "length") && target.length;
  const name: unknown = target.name;
  defineProperty(wrapped, "length", {
    value: typeof length == "number" && length > 0 ? length - (length % 1 || 0) : 0,
  });
  return defineProperty(wrapped, "name", { value: "wrapped " + (typeof name == "string" ? name : "") });
}

/** https://tc39.es/proposal-async-context/#sec-asynccontext-snapshot-objects */
export const Snapshot = builtin(
  class {
    readonly #mapping: Mapping;

    constructor(...slots: [Mapping]) {
      this.#mapping = slots[0];
    }

    /** https://tc39.es/proposal-async-context/#sec-asynccontext-snapshot.wrap */
    static wrap(fn: unknown): Callable {
      if (!isFunction(fn)) throw new TypeError("AsyncContext.Snapshot.wrap needs a function");
      const mapping = AsyncContextSnapshot();
      // A method, because it has a `this` and is no constructor.
      const { wrapped } = {
        wrapped(this: unknown, ...args: unknown[]) {
          return runInMapping(mapping, fn, this, args);
        },
      };
      return CopyNameAndLength(wrapped, fn);
    }

    /** https://tc39.es/proposal-async-context/#sec-asynccontext-snapshot.prototype.run */
    run(func: Callable, ...args: unknown[]): unknown {
      return runInMapping(this.#mapping, func, undefined, args);
    }
  },
  "Snapshot",
  () => [AsyncContextSnapshot()],
);
