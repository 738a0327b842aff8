// META: title=The order of jobs
// META: script=../resources/helpers.js

// The proposal adds no job, and moves none: https://tc39.es/proposal-async-context/#sec-promise-jobs
/* global deferred, elsewhere, nextTask, within */
"use strict";

/** Resolves with the number of turns of the microtask queue that pass before `start` calls back. */
function turnsOf(start) {
  return new Promise((resolve) => {
    let turns = 0;
    const count = () => ++turns < 10 && queueMicrotask(count);
    queueMicrotask(count);
    start(() => resolve(turns));
  });
}

const cases = [
  ["then() on a fulfilled promise", 1, (end) => Promise.resolve().then(end)],
  [
    "A rejection through a then() without a handler for it",
    2,
    (end) =>
      Promise.reject()
        .then(() => {})
        .catch(end),
  ],
  [
    "A handler that returns a promise",
    4,
    (end) =>
      Promise.resolve()
        .then(() => Promise.resolve())
        .then(end),
  ],
  [
    "finally()",
    4,
    (end) =>
      Promise.resolve()
        .finally(() => {})
        .then(end),
  ],
  ["Resolving with a thenable", 2, (end) => Promise.resolve({ then: (resolve) => resolve() }).then(end)],
  ["Promise.all()", 2, (end) => Promise.all([1, Promise.resolve()]).then(end)],
  ["Awaiting a primitive", 1, async (end) => end(await 1)],
  ["Awaiting a promise", 1, async (end) => end(await Promise.resolve())],
  ["Awaiting a thenable", 2, async (end) => end(await { then: (resolve) => resolve() })],
  ["An async function that returns a promise", 3, (end) => (async () => Promise.resolve())().then(end)],
  [
    "A step of an async generator",
    2,
    (end) =>
      (async function* () {
        yield 1;
      })()
        .next()
        .then(end),
  ],
];

for (const [what, turns, start] of cases) {
  promise_test(
    async () => {
      assert_equals(await within("A", () => turnsOf(start)), turns, "in a context");
      assert_equals(await turnsOf(start), turns, "in the empty context");
    },
    `${what} takes ${turns} ${turns === 1 ? "turn" : "turns"} of the queue`,
  );
}

promise_test(async () => {
  const log = [];
  const note = (step) => () => log.push(step);
  const gate = deferred();
  within("A", () => gate.promise.then(note(4)));
  within("B", async () => note(5)(await gate.promise));
  gate.promise.then(note(6));
  within("A", async () => note(1)(await null));
  within("B", () => queueMicrotask(note(2)));
  Promise.resolve().then(note(3)).then(note(7));
  elsewhere(gate.resolve);
  await nextTask();
  assert_array_equals(log, [1, 2, 3, 4, 5, 6, 7]);
}, "Jobs of different contexts run first in, first out");

test(() => {
  const promise = within("A", async () => {});
  assert_equals(Object.getPrototypeOf(promise), Promise.prototype);
  assert_equals(promise.constructor, Promise);
  assert_equals(
    within("B", () => Promise.resolve(promise)),
    promise,
  );
}, "Promise is the intrinsic that async functions use");
