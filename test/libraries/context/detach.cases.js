import { AsyncContext } from "async-context-polyfill";
import { createContext, createStore, detach, provideAll } from "async-context-polyfill/context";
import { expect } from "chai";
import { tick } from "../support.js";

export default {
  async "detach hides every variable, context and store from the function and from the work that it starts"() {
    const [variable, user, store] = [
      new AsyncContext.Variable({ defaultValue: "none" }),
      createContext(),
      createStore(),
    ];
    const read = () => [variable.get(), user.get(), store.get("key")];
    const bindings = [
      [user, "ada"],
      [store, { key: 1 }],
    ];
    await variable.run("click", provideAll, bindings, async () => {
      const reads = await detach(async () => [read(), (await null, read()), (await tick(), read())]);
      expect(reads).eql(Array(3).fill(["none", undefined, undefined]));
      expect(read()).eql(["click", "ada", 1]);
    });
  },

  "detach passes on the arguments, the result and a throw, and gives the caller its context back"() {
    const variable = new AsyncContext.Variable();
    variable.run("click", () => {
      expect(detach(Array.of, 1, 2)).eql([1, 2]);
      expect(() => detach(JSON.parse, "{")).throw(SyntaxError);
      expect(() => detach(Promise.resolve())).throw(TypeError, "detach needs a function");
      expect(variable.get()).equal("click");
    });
  },
};
