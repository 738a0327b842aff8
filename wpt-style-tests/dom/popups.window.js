// META: title=Same-origin popups
// META: script=/resources/testdriver.js
// META: script=/resources/testdriver-vendor.js
// META: script=../resources/helpers.js
// META: timeout=long

// One mapping serves the whole agent: https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#editorial-aspects-of-asynccontext-integration-in-web-specifications
/* global elsewhere, later, nextTask, propagation_test, read, readIn, within */
"use strict";

async function load() {
  // WebKit opens a popup only from within the listener of a click.
  let popup;
  const button = Object.assign(document.createElement("button"), { textContent: "Open" });
  button.onclick = () => (popup = open("resources/popup.html"));
  await test_driver.click(document.body.appendChild(button));
  add_completion_callback(() => popup.close());
  while (!popup?.hasLoaded) await nextTask();
  return popup;
}

let shared;
const sharedPopup = () => (shared ??= elsewhere(load));

/** A `propagation_test` whose function gets the window of a popup that was opened elsewhere. */
function popup_test(start, name) {
  propagation_test(async () => start(await sharedPopup()), name);
}

popup_test(
  (popup) => new popup.Promise(later).then(read),
  "A reaction to a popup's promise runs in the context of then()",
);

popup_test(async (popup) => {
  await new popup.Promise(later);
  return read();
}, "Code after awaiting a popup's promise runs in the context of the await");

promise_test(async () => {
  const popup = await sharedPopup();
  const reads = ["A", "B"].map((name) => within(name, () => popup.callAfterAwaits(later, read)));
  assert_array_equals(await Promise.all(reads), ["A", "B"]);
}, "An async function of a popup keeps its caller's context");

popup_test(
  (popup) => readIn((callback) => popup.setTimeout(callback, 0)),
  "A popup's setTimeout() runs its callback in the context of the call",
);
