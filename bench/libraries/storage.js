/** Holds a storage and does not extend it, since a subclass of a host class may lose the host's fast calls. */
export const variableOver = (AsyncLocalStorage) =>
  class Variable {
    storage = new AsyncLocalStorage();

    run(value, fn) {
      return this.storage.run(value, fn);
    }

    get() {
      return this.storage.getStore();
    }
  };
