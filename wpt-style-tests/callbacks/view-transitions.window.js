// META: title=startViewTransition
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#callbacks-run-as-part-of-an-async-algorithm
/* global needs, propagation_test, readIn */
"use strict";

/** Each transition skips the one before, whose callback still runs. */
function start(argument) {
  needs("document.startViewTransition");
  document.startViewTransition(argument).ready.catch(() => {});
}

propagation_test(() => readIn(start), "The update callback runs in the context of the call");

propagation_test(() => {
  needs("ViewTransition.prototype.types");
  return readIn((update) => start({ update }));
}, "An update callback in a dictionary runs in the context of the call");
