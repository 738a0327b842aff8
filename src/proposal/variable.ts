import { isObject } from "../base/intrinsics.js";
import { builtin } from "./builtin.js";
import { AsyncContextSnapshot, type Callable, type Mapping, runInMapping } from "../base/mapping.js";

/** https://tc39.es/proposal-async-context/#sec-asynccontext-variable-objects */
export const Variable = builtin(
  class {
    readonly #slots: { name: string; defaultValue: unknown };
    /** Where this variable last stood. A copy of a mapping keeps its positions, so the guess is nearly always right. */
    #index = 0;

    constructor(slots: { name: string; defaultValue: unknown }) {
      this.#slots = slots;
    }

    /** This variable's position in `mapping`, or the mapping's length. */
    #find(mapping: Mapping): number {
      let index = this.#index;
      if (index >= mapping.length || mapping[index] !== this) {
        for (index = 0; index < mapping.length && mapping[index] !== this;) index += 2;
      }
      return (this.#index = index);
    }

    /** https://tc39.es/proposal-async-context/#sec-asynccontext-variable.prototype.run */
    run(value: unknown, func: Callable, ...args: unknown[]): unknown {
      const previous = AsyncContextSnapshot();
      const index = this.#find(previous);
      const mapping = [this, value];
      for (let i = 0; i < previous.length; i++) mapping[i] = previous[i];
      mapping[index] = this;
      mapping[index + 1] = value;
      return runInMapping(mapping, func, undefined, args);
    }

    /** https://tc39.es/proposal-async-context/#sec-asynccontext-variable.prototype.name */
    get name(): string {
      return this.#slots.name;
    }

    /** https://tc39.es/proposal-async-context/#sec-asynccontext-variable.prototype.get */
    get(): unknown {
      const mapping = AsyncContextSnapshot();
      const index = this.#find(mapping);
      return index < mapping.length ? mapping[index + 1] : this.#slots.defaultValue;
    }
  },
  "Variable",
  // https://tc39.es/proposal-async-context/#sec-asynccontext-variable
  (options) => [
    isObject(options)
      ? {
          name: "name" in options ? `${options.name as string}` : "",
          defaultValue: (options as { defaultValue?: unknown }).defaultValue,
        }
      : { name: "", defaultValue: undefined },
  ],
);
