// META: title=Events from the user
// META: script=/resources/testdriver.js
// META: script=/resources/testdriver-vendor.js
// META: script=../resources/helpers.js
// META: timeout=long

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#externally-caused-event-dispatches
/* global EMPTY, append, assert_context, read, readOn, readOnHandler, resource, within */
"use strict";

const click = (element) => within("driver", () => test_driver.click(element));

promise_test(async (t) => {
  const button = within("creator", () => append(t, "button", { textContent: "Click" }));
  const trusted = new Promise((resolve) => button.addEventListener("click", (event) => resolve(event.isTrusted)));
  const reads = [
    readOn(button, "mousedown", "mouseup", "click"),
    readOn(window, "click"),
    readOnHandler(button, "click"),
  ];
  await click(button);
  assert_true(await trusted, "the click is real");
  assert_context(await Promise.all(reads), EMPTY);
}, "A real click runs listeners and onclick in the empty context");

promise_test(async (t) => {
  const button = append(t, "button", { textContent: "Click" });
  // Microtasks run between the listeners of a real event.
  const first = new Promise((resolve) => {
    button.addEventListener("click", () => within("A", async () => resolve([await null, read()][1])));
  });
  const second = readOn(button, "click");
  await click(button);
  assert_equals(await first, "A");
  assert_context(await second, EMPTY);
}, "A context that one listener enters, and its microtasks, do not reach the next listener");

promise_test(async (t) => {
  const image = within("A", () => append(t, "img", { src: resource("image.svg"), width: 40, height: 40 }));
  await readOn(image, "load");
  const reads = readOn(image, "click");
  await click(image);
  assert_context(await reads, EMPTY);
}, "A real click on an image does not take the context that loaded it");

promise_test(async (t) => {
  const checkbox = within("creator", () => append(t, "input", { type: "checkbox" }));
  within("A", () => checkbox.click());
  const reads = readOn(checkbox, "input", "change");
  await click(checkbox);
  assert_context(await reads, EMPTY);
}, "The activation behaviour of a real click runs in the empty context, also after a click() from script");

promise_test(async (t) => {
  const details = append(t, "details", { innerHTML: "<summary>Click</summary>" });
  within("A", () => (details.open = true));
  await readOn(details, "toggle");
  const reads = readOn(details, "toggle");
  await click(details.firstChild);
  assert_context(await reads, EMPTY);
}, "A toggle that the user causes does not take the context of an earlier one from script");
