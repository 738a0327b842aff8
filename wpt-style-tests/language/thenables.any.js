// META: title=Thenables
// META: script=../resources/helpers.js

// https://tc39.es/proposal-async-context/#sec-newpromiseresolvethenablejob
/* global deferred, elsewhere, fulfilledLater, later, propagation_test, read, readIn, rejectedLater, within */
"use strict";

/** Fulfils with the context in which its `then` is called. */
const reporter = () => ({ then: (resolve) => resolve(read()) });

/** Keeps its callback, and calls it in a later task from elsewhere. */
const storing = () => ({ then: (resolve) => later(resolve) });

propagation_test(() => Promise.resolve(reporter()), "then runs in the context of Promise.resolve()");

propagation_test(
  () => new Promise((resolve) => resolve(reporter())),
  "then runs in the context of an executor that resolves",
);

propagation_test(() => {
  const { promise, resolve } = elsewhere(deferred);
  resolve(reporter());
  return promise;
}, "then runs in the context of the resolve call, not that of the promise's constructor");

propagation_test(
  () => Promise.all([elsewhere(fulfilledLater).then(reporter), elsewhere(rejectedLater).catch(reporter)]),
  "then of a thenable that a handler returns runs in the handler's context",
);

propagation_test(
  () => readIn((then) => elsewhere(fulfilledLater).finally(() => ({ then }))),
  "then of a thenable that a finally() handler returns runs in the handler's context",
);

propagation_test(
  async () => reporter(),
  "then of a thenable that an async function returns at once runs in the function's context",
);

propagation_test(async () => {
  await fulfilledLater();
  return reporter();
}, "then of a thenable that an async function returns after an await runs in the function's context");

propagation_test(
  async () => [await reporter(), read()],
  "then of an awaited thenable, and the code after, run in the context of the await",
);

propagation_test(
  () => Promise.resolve({ then: (resolve) => resolve({ then: (inner) => inner(reporter()) }) }),
  "then of each of several nested thenables runs in the context of the resolve call",
);

promise_test(async () => {
  const outer = { then: (resolve) => within("B", () => resolve(reporter())) };
  assert_equals(await within("A", () => Promise.resolve(outer)), "B");
}, "then of an inner thenable runs in the context in which the outer one resolves");

propagation_test(
  () => readIn((then) => new Promise((resolve) => resolve(Object.assign(Promise.resolve(), { then })))),
  "A promise's own then property runs in the context of the resolve call",
);

propagation_test(
  () => elsewhere(() => Promise.resolve({ then: () => JSON.parse("{") })).catch(read),
  "The context of a then that throws does not reach the rejection handler",
);

propagation_test(
  () => Promise.resolve(storing()).then(read),
  "A reaction does not take the context in which a thenable calls back",
);

propagation_test(async () => {
  await Promise.resolve(storing());
  return read();
}, "Code after await Promise.resolve(thenable) does not take the context in which the thenable calls back");

propagation_test(async () => {
  await storing();
  return read();
}, "Code after await thenable does not take the context in which the thenable calls back");
