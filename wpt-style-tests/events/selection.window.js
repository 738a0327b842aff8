// META: title=select events
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#4105--4107-41011---the-input-select-and-textarea-elements
/* global EMPTY, append, assert_context, nextTask, readOn, within */
"use strict";

for (const tag of ["input", "textarea"]) {
  promise_test(async (t) => {
    const field = append(t, tag, { value: "text" });
    for (const [end, name] of ["A", "B", EMPTY].entries()) {
      const reads = readOn(field, "select");
      const select = () => field.setSelectionRange(0, end + 1);
      if (name == EMPTY) select();
      else within(name, select);
      assert_context(await reads, name);
      await nextTask();
    }
  }, `select of ${tag} runs in the context of setSelectionRange()`);
}
