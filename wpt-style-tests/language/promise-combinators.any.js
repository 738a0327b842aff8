// META: title=Promise combinators, Promise.try and Array.fromAsync
// META: script=../resources/helpers.js

// https://tc39.es/proposal-async-context/#sec-performpromisethen
/* global elsewhere, fulfilledLater, later, needs, propagation_test, read, readIn, rejectedLater */
"use strict";

for (const combinator of ["all", "allSettled", "any", "race"]) {
  const combine = (make) => Promise[combinator]([elsewhere(make), elsewhere(make)]);

  propagation_test(
    () => Promise.all([fulfilledLater, rejectedLater].map((make) => combine(make).then(read, read))),
    `A reaction to Promise.${combinator}() runs in the context of its then(), not that of an input`,
  );

  propagation_test(async () => {
    await combine(fulfilledLater);
    return read();
  }, `Code after await Promise.${combinator}() runs in the context of the await`);

  propagation_test(
    () => readIn((then) => Promise[combinator]([{ then }])),
    `Promise.${combinator}() calls a thenable input in the context of the call`,
  );
}

propagation_test(() => {
  needs("Promise.withResolvers");
  const { promise, resolve } = elsewhere(() => Promise.withResolvers());
  later(resolve);
  return promise.then(read);
}, "A reaction to a promise from Promise.withResolvers() runs in the context of its then()");

propagation_test(() => {
  needs("Promise.try");
  return Promise.all([Promise.try(read), Promise.try(() => ({ then: (resolve) => resolve(read()) }))]);
}, "Promise.try() calls its function, and a thenable that it returns, in the context of the call");

propagation_test(() => {
  needs("Array.fromAsync");
  return Array.fromAsync([1, elsewhere(fulfilledLater), Promise.resolve(), 2], read);
}, "Array.fromAsync() calls its mapper in the context of the call");

propagation_test(() => {
  needs("Array.fromAsync");
  let left = 3;
  const next = () => fulfilledLater({ value: read(), done: left-- === 0 });
  return Array.fromAsync({ [Symbol.asyncIterator]: () => ({ next }) });
}, "Array.fromAsync() steps an async iterator in the context of the call");
