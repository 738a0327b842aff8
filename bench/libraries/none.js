/** The floor: the same calls as the others, over a plain field that no async step preserves. */
export class Variable {
  value;

  run(value, fn) {
    const previous = this.value;
    this.value = value;
    try {
      return fn();
    } finally {
      this.value = previous;
    }
  }

  get() {
    return this.value;
  }
}
