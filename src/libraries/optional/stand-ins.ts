/** `Variable` and `Snapshot` for a realm that had no `AsyncContext` when this module loaded. */
import type * as spec from "../../base/types.js";
import { currentMapping, globalNamespace, runInMapping } from "./mapping.js";

/** What an installed polyfill leaves on the global object. Every version keeps this shape. */
type Registry = Record<symbol, { store: { run<T>(mapping: [], fn: () => T, self: null, args: []): T } } | undefined>;

/**
 * A snapshot from before the install holds no value of the app's own variables, so it must hide those of its caller.
 * The proposal has no way to ask for the empty context, but the polyfill's store has.
 */
function runInEmptyContext<Result>(fn: () => Result): Result {
  const store = (globalThis as unknown as Registry)[Symbol.for("async-context-polyfill")]?.store;
  return store ? store.run([], fn, null, []) : fn();
}

export class Variable<T> implements spec.Variable<T> {
  readonly #name: string;
  readonly #defaultValue: T | undefined;

  constructor(options?: spec.VariableOptions<T>) {
    this.#name = `${options?.name ?? ""}`;
    this.#defaultValue = options?.defaultValue;
  }

  get name(): string {
    return this.#name;
  }

  run<Result, Args extends unknown[]>(value: T, fn: (...args: Args) => Result, ...args: Args): Result {
    return runInMapping(new Map(currentMapping()).set(this, value), () => fn(...args));
  }

  get(): T | undefined {
    const mapping = currentMapping();
    return mapping.has(this) ? (mapping.get(this) as T) : this.#defaultValue;
  }
}

export class Snapshot implements spec.Snapshot {
  readonly #mapping = currentMapping();
  /** The values of every variable that is not this module's. */
  readonly #others: spec.Snapshot | undefined;

  constructor() {
    const namespace = globalNamespace();
    this.#others = namespace && new namespace.Snapshot();
  }

  static wrap<This, Args extends unknown[], Result>(
    fn: (this: This, ...args: Args) => Result,
  ): (this: This, ...args: Args) => Result {
    if (typeof fn != "function") throw new TypeError("AsyncContext.Snapshot.wrap needs a function");
    const snapshot = new Snapshot();
    function wrapped(this: This, ...args: Args): Result {
      return snapshot.run(() => fn.apply(this, args));
    }
    // Express and Mocha choose how to call a function by its length.
    return Object.defineProperty(wrapped, "length", { value: fn.length });
  }

  run<Result, Args extends unknown[]>(fn: (...args: Args) => Result, ...args: Args): Result {
    const call = () => runInMapping(this.#mapping, () => fn(...args));
    return this.#others ? this.#others.run(call) : runInEmptyContext(call);
  }
}
