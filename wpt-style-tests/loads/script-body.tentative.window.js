// META: title=The body of an inserted classic script (tentative)
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#4121---the-script-element
/* global append, propagation_test, readOn, resource */
"use strict";

// The proposal has not decided. This tests the reading that an external script is like an inline one.
propagation_test(
  (t) => readOn(append(t, "script", { src: resource("reports.js") }), "evaluated"),
  "An external classic script is evaluated in the context of the insertion",
);
