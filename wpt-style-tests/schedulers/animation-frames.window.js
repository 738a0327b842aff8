// META: title=requestAnimationFrame and requestIdleCallback
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#schedulers
/* global needs, propagation_test, readIn, within */
"use strict";

const schedulers = [
  ["requestAnimationFrame", "cancelAnimationFrame"],
  ["requestIdleCallback", "cancelIdleCallback", { timeout: 100 }],
];

for (const [request, cancel, options] of schedulers) {
  propagation_test(() => {
    needs(request);
    return readIn((callback) => self[request](callback, options));
  }, `${request}() runs its callback in the context of the call`);

  promise_test(async (t) => {
    needs(request);
    const args = await within("A", () => {
      self[cancel](self[request](t.unreached_func("a cancelled callback"), options));
      return new Promise((resolve) => self[request]((...args) => resolve(args), options));
    });
    assert_equals(args.length, 1);
  }, `${request}() passes its argument and can be cancelled in a context`);
}
