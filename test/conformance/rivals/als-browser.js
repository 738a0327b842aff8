/** The proposal's API over als-browser's `AsyncLocalStorage`. It adds no propagation, so the score is the library's. */
import { AsyncLocalStorage } from "als-browser";

// The library's patch throws on a plain call of `addEventListener(…)`, with which testharness.js starts.
if (globalThis.addEventListener) globalThis.addEventListener = addEventListener.bind(globalThis);

class Variable {
  #storage;

  constructor(options) {
    this.#storage = new AsyncLocalStorage({ name: String(options?.name ?? ""), defaultValue: options?.defaultValue });
  }

  get name() {
    return this.#storage.name;
  }

  run(value, fn, ...args) {
    return this.#storage.run(value, fn, ...args);
  }

  get() {
    return this.#storage.getStore();
  }
}

class Snapshot {
  #run = AsyncLocalStorage.snapshot();

  run(fn, ...args) {
    return this.#run(fn, ...args);
  }

  static wrap(fn) {
    return AsyncLocalStorage.bind(fn);
  }
}

export const AsyncContext = { Variable, Snapshot };
