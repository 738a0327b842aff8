/* global Zone */
import "zone.js";

let count = 0;

/** Stores a value as OpenTelemetry's zone context manager does: as a property of a forked zone. */
export class Variable {
  key = `variable${count++}`;

  run(value, fn) {
    const properties = {};
    properties[this.key] = value;
    return Zone.current.fork({ name: this.key, properties }).run(fn);
  }

  get() {
    return Zone.current.get(this.key);
  }
}
