import {
  createContext,
  createRegistry,
  createStore,
  fetchMiddleware,
  provideAll,
} from "async-context-polyfill/context";
import { expect } from "chai";
import { gate, warningsOf } from "../support.js";

export default {
  "a default that is no function is the default value"() {
    for (const value of [0, "", false, null, "en", { id: 1 }])
      expect(createContext({ default: value }).use()).equal(value);
    expect(() => createContext({ default: undefined }).use()).throw("not bound");
  },

  async "an unknown option gets one warning, and the call still works"() {
    const handle = fetchMiddleware(
      () => new Response(),
      () => [],
      { headers: "x-id" },
    );
    const warnings = await warningsOf(async () => {
      for (let round = 0; round < 2; round++) {
        expect(createContext({ defaultValue: 1, name: "user" }).name).equal("user");
        createContext("user");
        createStore({ maxScope: 1, maxSize: "ten" }).root.set("key", 1, { freeze: true });
        createStore().root.set("key", 1, 5000);
        createStore().provide(Promise.resolve({}), () => {});
        createRegistry({}, { maxlength: 1 });
        await handle(new Request("https://example.com"));
      }
    });
    const causes = [
      'createContext ignores the unknown option "defaultValue"; known: name, default',
      "createContext ignores its options",
      '"maxScope"',
      "its maxSize",
      '"freeze"',
      "store.set ignores its options",
      "no keys in a promise",
      '"maxlength"',
      '"headers"',
    ];
    expect(warnings).lengthOf(causes.length);
    for (const [index, cause] of causes.entries()) expect(warnings[index]).include(cause);
  },

  "a Map serves where an object or a list of pairs does"() {
    const [store, user, token] = [createStore(), createContext(), {}];
    const values = new Map().set("id", 1).set(token, 2);
    expect(store.provide(values, () => [store.getAll(), store.get(token)])).eql([{ id: 1 }, 2]);
    expect(store.provide(new Headers({ id: "1" }), store.getAll)).eql({ id: "1" });
    const registry = createRegistry(new Map([["user", user]]));
    const json = provideAll(new Map([[user, "ada"]]), registry.serialize);
    expect(registry.provide(json, user.use)).equal("ada");
    expect(user.provide("bob", () => (registry.apply(json), user.use()))).equal("ada");
  },

  async "a scope that maxScopes evicts reads no inherited value in the place of its own, and a warning says why"() {
    const [store, end] = [createStore({ name: "session", maxScopes: 1 }), gate()];
    store.root.set("user", "admin");
    store.root.set("region", "eu");
    const read = () => [store.get("user"), store.has("user"), store.getAll()];
    const reads = ["ada", "bob"].map((user) => store.provide({ user }, () => end.then(read)));
    const warnings = await warningsOf(() => (end.open(), Promise.all(reads)));
    expect(await Promise.all(reads)).eql([
      [undefined, false, { region: "eu" }],
      ["bob", true, { user: "bob", region: "eu" }],
    ]);
    expect(warnings).eql([
      "async-context-polyfill: session has more than maxScopes 1 scopes open, so the oldest has lost its values",
    ]);
  },
};
