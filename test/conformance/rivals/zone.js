/** The proposal's API over zones. It adds no propagation of its own, so the score is zone.js's. */
import "zone.js";

const { Zone } = globalThis;

class Variable {
  #key = Symbol();
  #name;
  #defaultValue;

  constructor(options) {
    this.#name = String(options?.name ?? "");
    this.#defaultValue = options?.defaultValue;
  }

  get name() {
    return this.#name;
  }

  run(value, fn, ...args) {
    return Zone.current.fork({ name: "run", properties: { [this.#key]: value } }).run(fn, undefined, args);
  }

  get() {
    const zone = Zone.current.getZoneWith(this.#key);
    return zone ? zone.get(this.#key) : this.#defaultValue;
  }
}

class Snapshot {
  #zone = Zone.current;

  run(fn, ...args) {
    return this.#zone.run(fn, undefined, args);
  }

  static wrap(fn) {
    return Zone.current.wrap(fn, "wrap");
  }
}

export const AsyncContext = { Variable, Snapshot };
