// META: title=AsyncContext.Variable
// META: script=../resources/builtins.js

// https://tc39.es/proposal-async-context/#sec-asynccontext-variable-objects
/* global assert_attributes, assert_brand_check, assert_function, assert_method, assert_not_constructor,
   constructor_tests, observedNewTarget */
"use strict";

constructor_tests("Variable", 1, ["get", "name", "run"], (variable) => {
  assert_equals(
    variable.run("value", () => variable.get()),
    "value",
  );
});

/** Constructs a Variable, and lists what the constructor did to the options and to new.target. */
function operationsOn(options, log = []) {
  const traps = new Proxy(
    {},
    {
      get:
        (_, trap) =>
        (...args) => {
          log.push(`${trap} ${String(args[1])}`);
          return Reflect[trap](...args);
        },
    },
  );
  const newTarget = observedNewTarget(() => {
    log.push("new.target.prototype");
    return AsyncContext.Variable.prototype;
  });
  Reflect.construct(AsyncContext.Variable, [new Proxy(options, traps)], newTarget);
  return log;
}

test(() => {
  const log = [];
  operationsOn({ name: { toString: () => log.push("toString") } }, log);
  assert_array_equals(log, ["has name", "get name", "toString", "get defaultValue", "new.target.prototype"]);
}, "The constructor tests for name, reads it, converts it, reads defaultValue, then reads new.target.prototype");

test(() => {
  assert_array_equals(operationsOn({}), ["has name", "get defaultValue", "new.target.prototype"]);
}, "The constructor does not read a name that is not present");

test((t) => {
  for (const prototype of [String.prototype, Number.prototype]) {
    Object.defineProperty(prototype, "defaultValue", { value: "inherited", configurable: true });
    t.add_cleanup(() => void delete prototype.defaultValue);
  }
  for (const options of [undefined, null, "text", 1, true, Symbol(), 1n]) {
    const variable = new AsyncContext.Variable(options);
    assert_equals(variable.name, "");
    assert_equals(variable.get(), undefined);
  }
}, "Options that are not an object are ignored");

test(() => {
  const inherited = new AsyncContext.Variable(Object.create({ name: "inherited", defaultValue: 1 }));
  assert_equals(inherited.name, "inherited");
  assert_equals(inherited.get(), 1);
  assert_equals(new AsyncContext.Variable(function named() {}).name, "named");
}, "Options may be inherited, and may be a function");

test(() => {
  const nameOf = (name) => new AsyncContext.Variable({ name }).name;
  assert_equals(nameOf(undefined), "undefined");
  assert_equals(nameOf(null), "null");
  assert_equals(nameOf(1), "1");
  assert_equals(nameOf({ toString: () => "string", valueOf: () => "value" }), "string");
  assert_throws_js(TypeError, () => nameOf(Symbol()));
}, "A name that is present goes through ToString");

test(() => {
  const error = new Error("expected");
  const fail = () => {
    throw error;
  };
  const throwing = [
    new Proxy({}, { has: fail }),
    Object.defineProperty({}, "name", { get: fail }),
    { name: { toString: fail } },
    Object.defineProperty({}, "defaultValue", { get: fail }),
  ];
  for (const options of throwing) assert_throws_exactly(error, () => new AsyncContext.Variable(options));
}, "The constructor passes on an exception from each step that reads the options");

test(() => {
  const options = { name: "before", defaultValue: "before" };
  const variable = new AsyncContext.Variable(options);
  options.name = options.defaultValue = "after";
  assert_equals(variable.name, "before");
  assert_equals(variable.get(), "before");
}, "The options are read once, by the constructor");

test(() => {
  const { prototype } = AsyncContext.Variable;
  const { get, set } = Object.getOwnPropertyDescriptor(prototype, "name");
  assert_attributes(prototype, "name", "configurable");
  assert_function(get, "get name", 0);
  assert_not_constructor(get);
  assert_equals(set, undefined);
}, "name is an accessor without a setter");

test(() => assert_method(AsyncContext.Variable.prototype, "run", 2), "run is a built-in method of length 2");
test(() => assert_method(AsyncContext.Variable.prototype, "get", 0), "get is a built-in method of length 0");

for (const key of ["run", "get", "name"]) {
  test((t) => {
    const { get, value = get } = Object.getOwnPropertyDescriptor(AsyncContext.Variable.prototype, key);
    const callback = t.unreached_func("the callback");
    assert_brand_check(value, new AsyncContext.Variable(), new AsyncContext.Snapshot(), "value", callback);
  }, `${key} requires the internal slots of a Variable`);
}

test(() => {
  const result = new AsyncContext.Variable().run(
    "value",
    function (...args) {
      return [this, ...args];
    },
    1,
    undefined,
    3,
  );
  assert_array_equals(result, [undefined, 1, undefined, 3]);
}, "run calls the function with this undefined and the remaining arguments, and returns its result");

test(() => {
  const promise = Promise.resolve();
  assert_equals(
    new AsyncContext.Variable().run("value", () => promise),
    promise,
  );
}, "run returns a promise as it is");

test(() => {
  const variable = new AsyncContext.Variable({ defaultValue: "default" });
  const reads = [variable.get()];
  variable.run("outer", () => {
    reads.push(
      variable.get(),
      variable.run("inner", () => variable.get()),
      variable.get(),
    );
  });
  assert_array_equals([...reads, variable.get()], ["default", "outer", "inner", "outer", "default"]);
}, "run shadows the value for the call, and restores it afterwards");

test(() => {
  const variable = new AsyncContext.Variable();
  const error = new Error("expected");
  variable.run("outer", () => {
    assert_throws_exactly(error, () =>
      variable.run("inner", () => {
        throw error;
      }),
    );
    assert_equals(variable.get(), "outer");
  });
}, "run restores the value when the function throws");

test(() => {
  const variable = new AsyncContext.Variable();
  for (const notCallable of [undefined, null, "text", { call() {}, apply() {} }, class {}]) {
    assert_throws_js(TypeError, () => variable.run("value", notCallable));
    assert_equals(variable.get(), undefined);
  }
}, "run throws a TypeError for what cannot be called, and restores the value");

test((t) => {
  const fn = Object.assign(() => "result", { call: t.unreached_func("call"), apply: t.unreached_func("apply") });
  assert_equals(new AsyncContext.Variable().run("value", fn), "result");
}, "run uses the function's [[Call]], not its call or apply property");

test(() => {
  const variable = new AsyncContext.Variable({ defaultValue: "default" });
  for (const value of [undefined, null, false, 0, -0, NaN, "", {}, Symbol()]) {
    assert_equals(
      variable.run(value, () => variable.get()),
      value,
    );
  }
}, "get gives any value that run has set, also undefined, in place of the default");

test(() => {
  const [first, second, unset] = [1, 2, 3].map(() => new AsyncContext.Variable({ name: "same", defaultValue: 0 }));
  const readAll = () => [first.get(), second.get(), unset.get()];
  first.run(1, () =>
    second.run(2, () => {
      assert_array_equals(readAll(), [1, 2, 0]);
      assert_array_equals(first.run(3, readAll), [3, 2, 0]);
    }),
  );
}, "run keeps the entries of other variables, which are told apart by identity and not by name");
