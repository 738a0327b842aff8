// META: title=for await
// META: script=../resources/helpers.js

// https://tc39.es/proposal-async-context/#sec-performpromisethen
/* global elsewhere, fulfilledLater, propagation_test, read, rejectedLater */
"use strict";

/** An async iterable of three values, which adds the context of each call on it to `reads`. */
function iterable(reads, deliver) {
  let left = 3;
  const step = (done) => {
    reads.push(read());
    return elsewhere(() => deliver({ done }));
  };
  return { [Symbol.asyncIterator]: () => ({ next: () => step(left-- === 0), return: () => step(true) }) };
}

const deliveries = {
  "pending promises": fulfilledLater,
  "fulfilled promises": (result) => Promise.resolve(result),
  "plain results": (result) => result,
};

for (const [results, deliver] of Object.entries(deliveries)) {
  propagation_test(async () => {
    const reads = [];
    for await (const value of iterable(reads, deliver)) reads.push(value ?? read());
    assert_equals(reads.length, 7);
    return [reads, read()];
  }, `With an iterator that gives ${results}, next(), the body and the code after run in the loop's context`);
}

propagation_test(async () => {
  const reads = [];
  for await (const value of iterable(reads, fulfilledLater)) if (!value) break;
  assert_equals(reads.length, 2);
  return [reads, read()];
}, "On break, return() and the code after run in the loop's context");

propagation_test(async () => {
  const reads = {};
  for await (const key of elsewhere(() => ["primitive", fulfilledLater("pending"), Promise.resolve("fulfilled")])) {
    reads[key] = read();
  }
  return [reads, read()];
}, "A loop over a synchronous iterable of promises keeps its context");

propagation_test(async () => {
  try {
    for await (const value of iterable([], rejectedLater)) assert_unreached(value);
  } catch (error) {
    assert_equals(error.message, "expected");
    return read();
  }
}, "The catch block around a loop whose iterator rejects runs in the loop's context");
