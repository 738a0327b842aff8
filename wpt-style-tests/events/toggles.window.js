// META: title=toggle and close events
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#4111---the-details-element
/* global EMPTY, append, create, elsewhere, needs, propagation_test, readOn, readOnHandler, within */
"use strict";

const details = (t) => elsewhere(() => append(t, "details"));

function popover(t, parent = document.body) {
  needs("HTMLElement.prototype.showPopover");
  return elsewhere(() => parent.appendChild(create(t, "div", { popover: "manual" })));
}

propagation_test(
  (t) => readOn(Object.assign(details(t), { open: true }), "toggle"),
  "toggle of a details element runs in the context that set open",
);

propagation_test((t) => {
  const element = details(t);
  element.setAttribute("open", "");
  return readOn(element, "toggle");
}, "toggle of a details element runs in the context that set its open attribute");

propagation_test((t) => {
  const element = details(t);
  elsewhere(() => (element.open = true));
  element.open = false;
  element.open = true;
  return readOn(element, "toggle");
}, "toggle of a details element that changed several times runs in the context of the last change");

promise_test(async (t) => {
  const element = details(t);
  within("A", () => (element.open = true));
  within("B", () => (element.toggleAttribute("open"), element.toggleAttribute("open")));
  assert_in_array((await readOn(element, "toggle")).toggle, ["B", EMPTY]);
}, "toggle of a details element does not run in the context of a change that another replaced");

propagation_test((t) => {
  const element = popover(t);
  const reads = Promise.all([readOn(element, "beforetoggle", "toggle"), readOnHandler(element, "toggle")]);
  element.showPopover();
  return reads;
}, "beforetoggle and toggle of a popover run in the context of showPopover()");

propagation_test((t) => {
  const element = popover(t, append(t, "div").attachShadow({ mode: "closed" }));
  elsewhere(() => element.showPopover());
  element.hidePopover();
  return readOn(element, "toggle");
}, "toggle of a popover in a shadow root runs in the context of the last call");

propagation_test((t) => {
  const element = popover(t);
  append(t, "button", { popoverTargetElement: element }).click();
  return readOn(element, "toggle");
}, "toggle of a popover runs in the context that clicked its button");

propagation_test((t) => {
  const dialog = append(t, "dialog");
  dialog.show();
  return readOn(dialog, "toggle");
}, "toggle of a dialog runs in the context of show()");

propagation_test((t) => {
  const dialog = append(t, "dialog");
  elsewhere(() => dialog.show());
  dialog.close();
  return readOn(dialog, "close", "toggle");
}, "close and toggle of a dialog run in the context of close()");
