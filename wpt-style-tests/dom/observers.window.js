// META: title=Mutation, resize and intersection observers, and slotchange
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#observers
/* global append, deferred, empty_context_test, read, readOn, readOnHandler, within */
"use strict";

/** Observes a new element, and resolves with the contexts of the callback and of code after an await in it. */
function observe(t, Observer, options, change) {
  const element = append(t, "p", { textContent: "text" });
  return new Promise((resolve) => {
    const observer = new Observer(async () => resolve([read(), await read(), read()]));
    t.add_cleanup(() => observer.disconnect());
    observer.observe(element, options);
    change?.(element);
  });
}

const mutate = (element) => (element.title = "changed");

empty_context_test(
  (t) => observe(t, MutationObserver, { attributes: true }, mutate),
  "A MutationObserver runs in the empty context",
);

empty_context_test(async (t) => {
  await null;
  return observe(t, MutationObserver, { attributes: true }, mutate);
}, "A MutationObserver runs in the empty context after a mutation from a microtask");

empty_context_test((t) => observe(t, ResizeObserver), "A ResizeObserver runs in the empty context");

empty_context_test((t) => observe(t, IntersectionObserver), "An IntersectionObserver runs in the empty context");

empty_context_test((t) => {
  const host = append(t, "div");
  const slot = host.attachShadow({ mode: "open" }).appendChild(document.createElement("slot"));
  const reads = Promise.all([readOn(slot, "slotchange"), readOnHandler(slot.parentNode, "slotchange")]);
  host.append("text");
  return reads;
}, "slotchange, which is delivered with mutation records, runs in the empty context");

promise_test(async (t) => {
  class Subclass extends MutationObserver {}
  const element = append(t, "p");
  const call = deferred();
  const observer = within(
    "A",
    () =>
      new Subclass(function (records, second) {
        call.resolve([this, second, records[0].target]);
      }),
  );
  observer.observe(element, { attributes: true });
  mutate(element);
  assert_true(observer instanceof Subclass);
  assert_equals(MutationObserver.prototype.constructor, MutationObserver);
  assert_array_equals(await call.promise, [observer, observer, element]);
}, "A MutationObserver can be subclassed, and its callback gets the same receiver and arguments in a context");
