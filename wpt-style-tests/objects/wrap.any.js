// META: title=AsyncContext.Snapshot.wrap
// META: script=../resources/helpers.js
// META: script=../resources/builtins.js

// https://tc39.es/proposal-async-context/#sec-asynccontext-snapshot.wrap
/* global EMPTY, assert_function, assert_method, assert_not_constructor, read, within */
"use strict";

const wrap = (fn) => AsyncContext.Snapshot.wrap(fn);
const wrapWith = (key, descriptor) => wrap(Object.defineProperty(() => {}, key, descriptor));

test(() => assert_method(AsyncContext.Snapshot, "wrap", 1), "wrap is a built-in method of length 1");

test(() => {
  const detached = AsyncContext.Snapshot.wrap;
  for (const value of [undefined, null, 1, "text", {}, { call() {} }])
    assert_throws_js(TypeError, () => detached(value));
}, "wrap throws a TypeError for what is not callable");

test(() => {
  const detached = AsyncContext.Snapshot.wrap;
  assert_equals(within("A", () => detached(read))(), "A");
}, "wrap does not use its receiver");

test(() => {
  const [a, empty, b] = [within("A", () => wrap(read)), wrap(read), within("B", () => wrap(read))];
  assert_array_equals(
    within("C", () => [a(), empty(), b(), a(), read()]),
    ["A", EMPTY, "B", "A", "C"],
  );
}, "A wrapper runs in the context of the wrap call, and restores the caller's");

test(() => {
  const inner = within("A", () => wrap(read));
  const outer = within("B", () => wrap(inner));
  assert_not_equals(outer, inner);
  assert_equals(outer(), "A");
}, "Wrapping a wrapper makes a new function, in which the inner context wins");

test(() => {
  const wrapper = wrap(function (...args) {
    return [this, ...args];
  });
  for (const receiver of [{}, 1, null, undefined]) assert_array_equals(wrapper.call(receiver, 1, 2), [receiver, 1, 2]);
}, "A wrapper passes on this, the arguments and the result");

test(() => {
  const parse = within("A", () => wrap(JSON.parse));
  within("B", () => {
    assert_throws_js(SyntaxError, () => parse("{"));
    assert_equals(read(), "B");
  });
}, "A wrapper restores the caller's context when the function throws");

test(() => {
  assert_not_constructor(wrap(function () {}));
  assert_not_constructor(wrap(class {}));
}, "A wrapper is not a constructor");

test(() => {
  const wrapper = wrap(
    Object.assign(
      async function add(a, b) {
        return a + b;
      },
      { extra: true },
    ),
  );
  assert_function(wrapper, "wrapped add", 2);
  assert_array_equals(Reflect.ownKeys(wrapper), ["length", "name"]);
}, 'CopyNameAndLength: a wrapper has the length, the name with the prefix "wrapped", and no other property');

test(() => {
  for (const value of [undefined, 1, Symbol("name"), { toString: () => "name" }, ""]) {
    assert_equals(wrapWith("name", { value }).name, "wrapped ");
  }
}, "CopyNameAndLength: a name that is not a string counts as empty");

test(() => {
  const lengths = [
    [Infinity, Infinity],
    [-Infinity, 0],
    [2.9, 2],
    [-1, 0],
    [-0, 0],
    [NaN, 0],
    [2 ** 40, 2 ** 40],
    ["3", 0],
    [3n, 0],
  ];
  for (const [value, expected] of lengths) assert_equals(wrapWith("length", { value }).length, expected, String(value));
}, "CopyNameAndLength: the length becomes a non-negative integer or Infinity, and 0 if it is not a number");

test(() => {
  const fn = Object.setPrototypeOf(() => {}, { length: 3, name: "inherited" });
  delete fn.length;
  delete fn.name;
  assert_function(wrap(fn), "wrapped inherited", 0);
}, "CopyNameAndLength: the name may be inherited, the length may not");

test(() => {
  const log = [];
  const trap =
    (name) =>
    (...args) => {
      log.push(`${name} ${String(args[1])}`);
      return Reflect[name](...args);
    };
  wrap(
    new Proxy(() => {}, {
      get: trap("get"),
      has: trap("has"),
      getOwnPropertyDescriptor: trap("getOwnPropertyDescriptor"),
    }),
  );
  assert_array_equals(log, ["getOwnPropertyDescriptor length", "get length", "get name"]);
}, "CopyNameAndLength: wrap tests for an own length, reads it, then reads the name");

test(() => {
  const error = new Error("expected");
  const get = () => {
    throw error;
  };
  for (const key of ["length", "name"]) assert_throws_exactly(error, () => wrapWith(key, { get }), key);
}, "CopyNameAndLength: wrap passes on an exception from reading the length or the name");
