// META: title=navigator.locks.request
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#callbacks-run-as-part-of-an-async-algorithm
/* global fulfilledLater, needs, propagation_test, read */
"use strict";

propagation_test((t) => {
  needs("navigator.locks");
  return navigator.locks.request(location.href + t.name, async () => [read(), await fulfilledLater(read()), read()]);
}, "Callbacks that wait for one lock each run in the context of their request(), not that of the last holder");

propagation_test((t) => {
  needs("navigator.locks");
  const options = [{ mode: "shared" }, { ifAvailable: true }];
  return Promise.all(options.map((each) => navigator.locks.request(location.href + t.name, each, read)));
}, "With options, the callback runs in the context of request(), also when the lock is not available");
