// META: title=toggle, close and select events
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#4111---the-details-element
/* global append, assert_context, elsewhere, needs, propagation_test, readOn, within */
"use strict";

propagation_test((t) => {
  const details = elsewhere(() => append(t, "details"));
  details.open = true;
  return readOn(details, "toggle");
}, "toggle of a details element runs in the context that changed open");

propagation_test((t) => {
  needs("HTMLElement.prototype.showPopover");
  const popover = elsewhere(() => append(t, "div", { popover: "manual" }));
  const reads = readOn(popover, "beforetoggle", "toggle");
  popover.showPopover();
  return reads;
}, "beforetoggle and toggle of a popover run in the context of showPopover()");

propagation_test((t) => {
  const dialog = append(t, "dialog");
  elsewhere(() => dialog.show());
  dialog.close();
  return readOn(dialog, "close");
}, "close of a dialog runs in the context of close()");

promise_test(async (t) => {
  const input = append(t, "input", { value: "text" });
  for (const [end, name] of ["A", "B"].entries()) {
    const reads = readOn(input, "select");
    input.focus();
    within(name, () => input.setSelectionRange(0, end + 1));
    assert_context(await reads, name);
  }
}, "select runs in the context of setSelectionRange()");
