// META: title=Observable
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#general-approach-to-web-api-semantics-with-asynccontext
/* global elsewhere, fulfilledLater, later, needs, propagation_test, readIn */
"use strict";

function observable_test(make, name) {
  propagation_test(() => {
    needs("Observable");
    const observable = elsewhere(make);
    return Promise.all([readIn((next) => observable.subscribe({ next, error: next }))]);
  }, name);
}

observable_test(() => Observable.from(fulfilledLater()), "A promise's value comes in the context of subscribe()");

observable_test(
  () => Observable.from(new Promise((_, reject) => later(reject))),
  "A promise's rejection comes in the context of subscribe()",
);

observable_test(
  () => Observable.from({ [Symbol.asyncIterator]: () => ({ next: () => fulfilledLater({ value: 1 }) }) }).take(1),
  "An async iterable's value comes in the context of subscribe()",
);

observable_test(
  () => Observable.from([1]).flatMap(() => fulfilledLater()),
  "The value of a promise from flatMap() comes in the context of subscribe()",
);

propagation_test(() => {
  needs("Observable");
  const target = new EventTarget();
  const reads = readIn((next) => elsewhere(() => Observable.from(target.when("ping")).subscribe(next)));
  target.dispatchEvent(new Event("ping"));
  return reads;
}, "An event comes in the context of its dispatcher");
