// META: title=Pickers
// META: script=/resources/testdriver.js
// META: script=/resources/testdriver-vendor.js
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#4105--4107-41011---the-input-select-and-textarea-elements
/* global append, assert_context, needs, readOn, within */
"use strict";

promise_test(async (t) => {
  needs("HTMLInputElement.prototype.showPicker");
  // A browser with no screen dismisses a file picker by itself. Any other would wait for a person.
  assert_implements_optional(/Headless/.test(navigator.userAgent), "only a person can answer the picker");
  const input = append(t, "input", { type: "file" });
  const reads = readOn(input, "cancel");
  await test_driver.bless("a picker", () => within("A", () => input.showPicker()));
  assert_context(await reads, "A");
}, "cancel of a file picker runs in the context of showPicker()");
