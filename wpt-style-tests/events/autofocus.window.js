// META: title=Autofocus
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#65-66---clicking-and-focusing
/* global assert_context, create, readOn, within */
"use strict";

// A document is focused automatically only once, so this file has one test.
promise_test(async (t) => {
  assert_implements_optional(document.hasFocus(), "the window does not have the focus");
  const input = create(t, "input", { autofocus: true });
  const reads = readOn(input, "focus");
  within("A", () => document.body.append(input));
  assert_context(await reads, "A");
}, "focus runs in the context that inserted the element");
