import { AsyncContext } from "../../entries/index.js";
import { AsyncResource } from "./async-resource.js";
import type { AnyFunction } from "../functions.js";
import { refuseArgument } from "./node-errors.js";
import { type Key, type Stores, stores } from "./stores.js";

export interface AsyncLocalStorageOptions<T> {
  /** A name for debugging. */
  name?: string | undefined;
  /** What `getStore()` gives outside every `run()` and `exit()`. */
  defaultValue?: T | undefined;
}

/**
 * Node's class over `AsyncContext`.
 *
 * https://nodejs.org/api/async_context.html#class-asynclocalstorage
 */
export class AsyncLocalStorage<T> {
  readonly #name: string;
  readonly #defaultValue: T | undefined;
  #key: Key = { isDisabled: false };
  #storesByTicket = new WeakMap<object, T | undefined>();

  constructor(options: AsyncLocalStorageOptions<T> = {}) {
    if (typeof options != "object" || !options) refuseArgument("options", "an object");
    const { name = "", defaultValue } = options;
    this.#name = `${name}`;
    this.#defaultValue = defaultValue;
  }

  /** Binds `fn` to the current context: every storage, and every `AsyncContext.Variable`. */
  static bind<Fn extends AnyFunction>(fn: Fn): Fn {
    return AsyncResource.bind(fn);
  }

  /** Captures the current context. The result calls any function in it. */
  static snapshot(): <Result, Args extends unknown[]>(fn: (...args: Args) => Result, ...args: Args) => Result {
    const snapshot = new AsyncContext.Snapshot();
    return (fn, ...args) => snapshot.run(fn, ...args);
  }

  get name(): string {
    return this.#name;
  }

  /** The store of the innermost `run()`, or the default. */
  getStore(): T | undefined {
    const ticket = stores.get()?.get(this.#key);
    return ticket ? this.#storesByTicket.get(ticket) : this.#defaultValue;
  }

  /** Calls `callback` with `store` as the store, in it and in all the work that it starts. */
  run<Result, Args extends unknown[]>(store: T, callback: (...args: Args) => Result, ...args: Args): Result {
    return stores.run(this.#storesWith(store), callback, ...args);
  }

  /** Calls `callback` with `undefined` as the store, even where there is a default. */
  exit<Result, Args extends unknown[]>(callback: (...args: Args) => Result, ...args: Args): Result {
    return stores.run(this.#storesWith(undefined), callback, ...args);
  }

  /** Leaves every `run()` that is under way, for good. A later `run()` works as usual. */
  disable(): void {
    this.#key.isDisabled = true;
    this.#key = { isDisabled: false };
    this.#storesByTicket = new WeakMap();
  }

  /** @deprecated Always throws, because the proposal cannot express it. Use `run()`. */
  enterWith(store: T): never;
  enterWith(): never {
    throw new Error(
      "AsyncLocalStorage.enterWith() cannot be built on AsyncContext, where a function cannot change its caller's " +
        "context. Move the code that follows it into storage.run(store, () => { ... }).",
    );
  }

  #storesWith(store: T | undefined): Stores {
    const next = new Map(stores.get());
    for (const key of next.keys()) if (key.isDisabled) next.delete(key);
    const ticket = {};
    this.#storesByTicket.set(ticket, store);
    return next.set(this.#key, ticket);
  }
}
