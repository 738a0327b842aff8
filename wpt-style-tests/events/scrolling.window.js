// META: title=Scrolling an element
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global EMPTY, append, assert_context, elsewhere, empty_context_test, propagation_test, readOn, within */
"use strict";

function scroller(t) {
  const innerHTML = '<div style="height: 500px"></div>';
  return elsewhere(() => append(t, "div", { innerHTML, style: "height: 20px; overflow: auto" }));
}

propagation_test(
  (t) => readOn(Object.assign(scroller(t), { scrollTop: 50 }), "scroll"),
  "scroll runs in the context of the scrollTop setter",
);

propagation_test((t) => {
  const element = scroller(t);
  elsewhere(() => element.scrollTo(0, 10));
  element.scrollBy(0, 50);
  return readOn(element, "scroll");
}, "One scroll event for several calls runs in the context of the last");

propagation_test((t) => {
  const element = scroller(t);
  element.scrollTo({ top: 50, behavior: "smooth" });
  return readOn(element, "scroll");
}, "scroll runs in the context of a smooth scrollTo()");

empty_context_test((t) => {
  const element = scroller(t);
  element.firstChild.scrollIntoView({ block: "end" });
  return readOn(element, "scroll");
}, "scroll of an ancestor, which is another object, runs in the empty context after scrollIntoView()");

promise_test(async (t) => {
  append(t, "div", { style: "height: 5000px" });
  const reads = readOn(document, "scroll");
  within("A", () => (document.scrollingElement.scrollTop += 100));
  assert_context(await reads, EMPTY);
}, "scroll of the document runs in the empty context");
