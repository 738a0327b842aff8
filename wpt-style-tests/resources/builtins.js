// What ECMA-262 requires of every built-in: https://tc39.es/ecma262/#sec-ecmascript-standard-built-in-objects
(() => {
  "use strict";

  /** Asserts that the own property has the attributes named in `attributes`, and no others. */
  function assert_attributes(object, key, attributes) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    assert_not_equals(descriptor, undefined, `${String(key)} is an own property`);
    const actual = ["writable", "enumerable", "configurable"].filter((attribute) => descriptor[attribute]);
    assert_equals(actual.join(" "), attributes, `attributes of ${String(key)}`);
  }

  function assert_function(fn, name, length) {
    assert_equals(typeof fn, "function");
    assert_equals(Object.getPrototypeOf(fn), Function.prototype, "[[Prototype]]");
    assert_true(Object.isExtensible(fn), "extensible");
    assert_equals(fn.name, name, "name");
    assert_equals(fn.length, length, "length");
    assert_attributes(fn, "name", "configurable");
    assert_attributes(fn, "length", "configurable");
  }

  function assert_not_constructor(fn) {
    assert_throws_js(TypeError, () => Reflect.construct(Object, [], fn), "has no [[Construct]]");
    assert_not_own_property(fn, "prototype");
  }

  function assert_method(object, key, length) {
    assert_attributes(object, key, "writable configurable");
    assert_function(object[key], key, length);
    assert_not_constructor(object[key]);
  }

  function assert_tag(object, tag) {
    assert_equals(object[Symbol.toStringTag], tag);
    assert_attributes(object, Symbol.toStringTag, "configurable");
  }

  /** The tests that `AsyncContext.Variable` and `AsyncContext.Snapshot` have in common. */
  function constructor_tests(name, length, members, use) {
    const constructor = () => AsyncContext[name];

    test(() => {
      assert_attributes(AsyncContext, name, "writable configurable");
      assert_function(constructor(), name, length);
    }, `${name} is a built-in function of length ${length}`);

    test(() => {
      const instance = new (constructor())();
      assert_throws_js(TypeError, () => constructor()());
      assert_throws_js(TypeError, () => constructor().call(instance));
    }, `${name} throws a TypeError without new`);

    test(() => {
      const { prototype } = constructor();
      assert_attributes(constructor(), "prototype", "");
      assert_equals(Object.getPrototypeOf(prototype), Object.prototype);
      assert_equals(prototype.constructor, constructor());
      assert_attributes(prototype, "constructor", "writable configurable");
      assert_array_equals(Object.getOwnPropertyNames(prototype).sort(), ["constructor", ...members].sort());
    }, `${name}.prototype is a fixed, ordinary object with the specified members`);

    test(() => {
      assert_tag(constructor().prototype, `AsyncContext.${name}`);
      assert_class_string(new (constructor())(), `AsyncContext.${name}`);
    }, `${name}.prototype has a Symbol.toStringTag that is configurable only`);

    test(() => {
      const instance = new (constructor())();
      assert_equals(Object.getPrototypeOf(instance), constructor().prototype);
      assert_true(Object.isExtensible(instance));
      assert_array_equals(Reflect.ownKeys(instance), []);
      use(Object.freeze(instance));
    }, `A ${name} keeps its state in internal slots: it has no own property, and works when frozen`);

    test(() => {
      class Subclass extends constructor() {}
      const instance = new Subclass();
      assert_equals(Object.getPrototypeOf(instance), Subclass.prototype);
      use(instance);
    }, `${name} can be subclassed`);

    test(() => {
      for (const prototype of [undefined, null, 1, "text"]) {
        const newTarget = Object.assign(function () {}, { prototype });
        assert_equals(Object.getPrototypeOf(Reflect.construct(constructor(), [], newTarget)), constructor().prototype);
      }
    }, `${name} falls back to its own prototype when new.target.prototype is not an object`);

    test(() => {
      const error = new Error("expected");
      const newTarget = observedNewTarget(() => {
        throw error;
      });
      assert_throws_exactly(error, () => Reflect.construct(constructor(), [], newTarget));
    }, `${name} passes on an exception from new.target.prototype`);
  }

  /** A constructor whose `prototype` is the given getter. */
  const observedNewTarget = (get) => Object.defineProperty(function () {}.bind(), "prototype", { get });

  /** Asserts that `method` refuses whatever lacks the internal slots of `instance`, before it calls anything. */
  function assert_brand_check(method, instance, foreign, ...args) {
    const receivers = {
      undefined: undefined,
      null: null,
      "a number": 1,
      "a plain object": {},
      "the prototype": Object.getPrototypeOf(instance),
      "an heir of an instance": Object.create(instance),
      "a proxy of an instance": new Proxy(instance, {}),
      "an instance of the other class": foreign,
    };
    for (const [what, receiver] of Object.entries(receivers)) {
      assert_throws_js(TypeError, () => method.apply(receiver, args), what);
    }
  }

  Object.assign(globalThis, {
    assert_attributes,
    assert_brand_check,
    assert_function,
    assert_method,
    assert_not_constructor,
    assert_tag,
    constructor_tests,
    observedNewTarget,
  });
})();
