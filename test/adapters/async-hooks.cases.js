import { AsyncContext } from "async-context-polyfill";
import hooks, { AsyncLocalStorage, AsyncResource } from "async-context-polyfill/async-hooks";
import { assert } from "chai";
import { commonCases, optionCases } from "./async-hooks-contract.js";

export default {
  ...commonCases({ AsyncLocalStorage, AsyncResource }),
  ...optionCases({ AsyncLocalStorage }),

  "the default export has both classes"() {
    assert.deepEqual(hooks, { AsyncLocalStorage, AsyncResource });
  },

  "enterWith throws an error that points to run, and changes nothing"() {
    const storage = new AsyncLocalStorage();
    assert.throws(() => storage.enterWith("a"), /enterWith.*storage\.run\(store/);
    assert.isUndefined(storage.getStore());
  },

  async "a store that disable ended does not come back with a later run"() {
    const storage = new AsyncLocalStorage();
    const pending = storage.run("a", () => Promise.resolve().then(() => storage.getStore()));
    storage.disable();
    storage.run("b", () => {});
    assert.isUndefined(await pending);
  },

  "storages and variables share one context"() {
    const [storage, variable] = [new AsyncLocalStorage(), new AsyncContext.Variable()];
    const read = () => [storage.getStore(), variable.get()];
    for (const bind of [AsyncContext.Snapshot.wrap, AsyncLocalStorage.bind]) {
      assert.deepEqual(storage.run("a", () => variable.run("b", bind, read))(), ["a", "b"]);
    }
  },
};
