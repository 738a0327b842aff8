import { createContext, createRegistry, UnboundError, ValidationError } from "async-context-polyfill/context";
import { expect } from "chai";
import { z } from "zod";
import { thrownBy } from "../support.js";

function setUp(options) {
  const contexts = { user: createContext(), age: createContext({ name: "age", schema: z.number() }) };
  return { ...contexts, registry: createRegistry(contexts, options) };
}

const data = (contexts) => JSON.stringify({ version: 1, contexts });

const date = { encode: (value) => value.getTime(), decode: (time) => new Date(time) };
const pattern = { encode: ({ source, flags }) => [source, flags], decode: (parts) => new RegExp(...parts) };

const refusals = [
  ["no text", undefined, "needs to be a string"],
  ["an object", { version: 1, contexts: {} }, "needs to be a string"],
  ["empty text", "", "is not JSON"],
  ["text that is cut short", data({ user: "ada" }).slice(0, -2), "is not JSON"],
  ["null", "null", "has version undefined, not 1"],
  ["no version", '{"contexts":{}}', "has version undefined, not 1"],
  ["a later version", '{"version":2,"contexts":{}}', "has version 2, not 1"],
  ["a version in quotes", '{"version":"1","contexts":{}}', 'has version "1", not 1'],
  ...[undefined, null, [], "user"].map((bad) => [`${JSON.stringify(bad)} for its contexts`, data(bad), '"contexts"']),
  ["oversized text", data({ user: "x".repeat(65536) }), "exceeds maxLength 65536"],
  ["a good value and then a bad one", data({ user: "ada", age: "old" }), "age: "],
].map(([what, json, message]) => [
  `data with ${what} is refused, and nothing is applied`,
  () => {
    const { user, registry } = setUp();
    user.provide("before", () => {
      expect(() => registry.provide(json, expect.fail)).throw(ValidationError, message);
      expect(user.use()).equal("before");
    });
  },
]);

export default {
  ...Object.fromEntries(refusals),

  "a context that was unbound is unbound again, not left with the restorer's value"() {
    const { user, age, registry } = setUp();
    const json = age.provide(36, registry.serialize);
    expect(user.provide("another", () => registry.provide(json, () => [user.isBound(), age.use()]))).eql([false, 36]);
  },

  "any text is written as ASCII that a header can carry, and is also read unescaped"() {
    const { user, registry } = setUp();
    const text = "Zoë 名 😀 \ud800 \x7f\r\n\\u0041";
    const json = user.provide(text, registry.serialize);
    expect(json).match(/^[ -~]+$/);
    for (const carried of [new Headers({ json }).get("json"), data({ user: text })])
      expect(registry.provide(carried, user.use)).equal(text);
  },

  "a default is not exported"() {
    expect(createRegistry({ locale: createContext({ default: () => "en" }) }).serialize()).equal(data({}));
  },

  "unknown names, a byte-order mark and white space are passed over"() {
    const { user, registry } = setUp();
    expect(registry.provide(`\ufeff ${data({ user: "ada", newer: 1 })}\r\n`, user.use)).equal("ada");
  },

  "__proto__ and constructor are only names"() {
    const [odd, plain] = [createContext(), createContext()];
    const registry = createRegistry({ ["__proto__"]: odd, constructor: plain });
    const json = odd.provide({ admin: true }, registry.serialize);
    expect(json).equal('{"version":1,"contexts":{"__proto__":{"admin":true}}}');
    expect(registry.provide(json, () => [odd.use(), plain.isBound()])).eql([{ admin: true }, false]);
  },

  "a value that JSON would lose is refused by name"() {
    const { user, registry } = setUp();
    for (const lost of [() => {}, Symbol(), 1n, NaN, Infinity, new Map(), /a/, new Error(), new (class {})()])
      expect(() => user.provide({ lost }, registry.serialize)).throw(ValidationError, 'is not JSON at "lost"');
    const bare = Object.assign(Object.create(null), { list: [true, null, 1.5], absent: undefined });
    expect(user.provide(bare, registry.serialize)).equal(data({ user: { list: [true, null, 1.5] } }));
  },

  "a value that contains itself is refused"() {
    const { user, registry } = setUp();
    const loop = {};
    loop.loop = loop;
    expect(() => user.provide(loop, registry.serialize)).throw(TypeError);
  },

  "maxLength holds in both directions, to the character"() {
    const json = data({ user: "ada" });
    const { user, registry } = setUp({ maxLength: json.length });
    expect(registry.provide(json, registry.serialize)).equal(json);
    expect(() => registry.provide(`${json} `, expect.fail)).throw(ValidationError, "maxLength");
    expect(() => user.provide("adam", registry.serialize)).throw(ValidationError, "maxLength");
  },

  "the callback's own error is not taken for bad data"() {
    expect(thrownBy(() => setUp().registry.provide(data({}), () => JSON.parse("{")))).instanceOf(SyntaxError);
  },

  "a version that is deeply nested or very long, and a long token that is no JSON, get a short refusal"() {
    const { registry } = setUp({ maxLength: Infinity });
    const nested = "[".repeat(30_000) + "]".repeat(30_000);
    for (const version of [nested, `"${"x".repeat(1e6)}"`, "x".repeat(60_000)]) {
      const error = thrownBy(() => registry.provide(`{"version":${version}}`, expect.fail));
      expect(error).instanceOf(ValidationError);
      expect(error.message.length).most(160);
    }
  },

  "a context that is added to the object later is carried"() {
    const contexts = {};
    const registry = createRegistry(contexts);
    contexts.later = createContext();
    expect(contexts.later.provide(1, registry.serialize)).equal(data({ later: 1 }));
  },

  "a codec carries a Date and a RegExp in version 1, and the schema checks what it decodes"() {
    const due = createContext({ name: "due", codec: date, schema: z.date() });
    const filter = createContext({ codec: pattern });
    const registry = createRegistry({ due, filter });
    const json = due.provide(new Date(5), () => filter.provide(/a+/gi, registry.serialize));
    expect(json).equal(data({ due: 5, filter: ["a+", "gi"] }));
    expect(registry.provide(json, () => [due.use(), filter.use()])).eql([new Date(5), /a+/gi]);
    expect(() => registry.provide(data({ due: "never" }), expect.fail)).throw(ValidationError, "due: ");
  },

  "a codec that throws is refused by its context's name, and one that gives a promise is a TypeError"() {
    const [filter, slow] = [pattern, { encode: async () => 1, decode: async () => 1 }].map((codec) =>
      createContext({ codec }),
    );
    const registry = createRegistry({ filter, slow });
    const error = thrownBy(() => registry.provide(data({ filter: ["("] }), expect.fail));
    expect([error.name, error.cause.name]).eql(["ValidationError", "SyntaxError"]);
    expect(error.message).include('failed to decode at "filter"');
    expect(() => filter.provide(null, registry.serialize)).throw(ValidationError, 'failed to encode at "filter"');
    expect(() => slow.provide(1, registry.serialize)).throw(TypeError, "slow needs a synchronous codec");
    expect(() => registry.provide(data({ slow: 1 }), expect.fail)).throw(TypeError, "slow needs a synchronous codec");
  },

  "apply sets every context of the data in its current scope, or none"() {
    const { user, age, registry } = setUp();
    user.provide("before", () => {
      expect(() => registry.apply(data({ user: "ada", age: 1 }))).throw(UnboundError, "age");
      age.provide(0, () => {
        expect(() => registry.apply(data({ user: "ada", age: "old" }))).throw(ValidationError, "age");
        expect(user.use()).equal("before");
        registry.apply(data({ user: "ada", age: 36 }));
        registry.apply(data({ age: 37 }));
        expect(age.use()).equal(37);
      });
      expect(user.use()).equal("ada");
    });
  },

  "apply also sets a context that has only the public methods, as an older copy's has"() {
    const user = Object.fromEntries(Object.entries(createContext()));
    expect(user.provide("before", () => (createRegistry({ user }).apply(data({ user: "ada" })), user.use()))).equal(
      "ada",
    );
  },

  "a value that JSON would turn into another is refused by name"() {
    const { user, registry } = setUp();
    const money = new (class {
      toJSON = () => "1.50";
    })();
    for (const changed of [new Date(5), new Date(NaN), new URL("https://example.com"), money]) {
      expect(() => user.provide(changed, registry.serialize)).throw(ValidationError, 'is not JSON at "user"');
      expect(() => user.provide([{ changed }], registry.serialize)).throw(ValidationError, 'is not JSON at "changed"');
    }
    for (const list of [[1, undefined], Array(2).fill(1, 0, 1)])
      expect(() => user.provide({ list }, registry.serialize)).throw(ValidationError, 'is not JSON at "1"');
    expect(user.provide({ toJSON: () => "hidden" }, registry.serialize)).equal(data({ user: "hidden" }));
  },

  "a Date is written as text where the schema or the codec turns that back into a Date"() {
    const value = { at: new Date(5) };
    const roundTrip = (options) => {
      const visit = createContext(options);
      const registry = createRegistry({ visit });
      return registry.provide(visit.provide(value, registry.serialize), visit.use);
    };
    expect(roundTrip({ schema: z.object({ at: z.coerce.date() }) })).eql(value);
    expect(roundTrip({ codec: { encode: ({ at }) => at, decode: (at) => ({ at: new Date(at) }) } })).eql(value);
    for (const at of [z.date(), z.any()])
      expect(() => roundTrip({ schema: z.object({ at }) })).throw(ValidationError, 'is not JSON at "at"');
  },

  "text in which an earlier release wrote a Date still opens"() {
    const { user, registry } = setUp();
    expect(registry.provide(data({ user: [new Date(5), undefined] }), user.use)).eql([new Date(5).toJSON(), null]);
  },
};
