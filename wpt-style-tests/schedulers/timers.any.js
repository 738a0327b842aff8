// META: title=setTimeout, setInterval and queueMicrotask
// META: global=window,dedicatedworker,dedicatedworker-module,serviceworker
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#schedulers
/* global fulfilledLater, nextTask, propagation_test, read, readIn, within */
"use strict";

propagation_test(
  () => readIn((callback) => setTimeout(callback, 0)),
  "setTimeout() runs its callback in the context of the call",
);

promise_test(async () => {
  const start = (name, delay) => within(name, () => readIn((callback) => setTimeout(callback, delay)));
  assert_array_equals(await Promise.all([start("A", 20), start("B", 10), start("C", 0)]), ["A", "B", "C"]);
}, "Timers that fire in reverse order stay apart");

promise_test(async () => {
  const reads = [];
  const callback = () => reads.push(read());
  for (const name of ["A", "B"]) within(name, () => setTimeout(callback, 0));
  await nextTask();
  assert_array_equals(reads, ["A", "B"]);
}, "One function that is scheduled twice runs in the context of each call");

propagation_test(
  () =>
    new Promise((resolve) => {
      const reads = [];
      const id = setInterval(() => {
        if (reads.push(read()) < 3) return;
        clearInterval(id);
        resolve(reads);
      }, 1);
    }),
  "setInterval() runs every repetition in the context of the call",
);

propagation_test(
  () => readIn((callback) => queueMicrotask(callback)),
  "queueMicrotask() runs its callback in the context of the call",
);

propagation_test(() => {
  const chain = (left, callback) => queueMicrotask(left ? () => chain(left - 1, callback) : callback);
  return readIn((callback) => chain(200, callback));
}, "The context lasts through a long chain of queueMicrotask() calls");

propagation_test(
  () =>
    new Promise((resolve) =>
      setTimeout(async () => {
        await null;
        await fulfilledLater();
        resolve(read());
      }, 0),
    ),
  "An async callback keeps the timer's context across its awaits",
);

promise_test(async (t) => {
  const args = await within("A", () => {
    clearTimeout(setTimeout(t.unreached_func("a cleared timeout"), 0));
    clearInterval(setInterval(t.unreached_func("a cleared interval"), 0));
    assert_throws_js(TypeError, () => queueMicrotask({}));
    return new Promise((resolve) => setTimeout((...args) => resolve(args), 5, 1, 2));
  });
  assert_array_equals(args, [1, 2]);
}, "Arguments, clearing and type checks are unchanged in a context");
