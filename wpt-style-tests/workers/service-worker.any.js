// META: title=Service worker events
// META: global=serviceworker
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#externally-caused-event-dispatches
/* global EMPTY, assert_context, elsewhere, empty_context_test, read, readOn, within */
"use strict";

// The listeners must be added while the script is first evaluated.
const installed = readOn(self, "install");

const extended = new Promise((resolve) => {
  self.addEventListener("install", (event) => {
    const work = async () => {
      await caches.has("missing");
      return read();
    };
    const results = Promise.all(["A", "B"].map((name) => within(name, work)));
    elsewhere(() => event.waitUntil(results));
    resolve(results);
  });
});

promise_test(async () => assert_context(await installed, EMPTY), "install runs in the empty context");

promise_test(
  async () => assert_array_equals(await extended, ["A", "B"]),
  "Work that is given to waitUntil() keeps its own context",
);

empty_context_test(async () => {
  await installed;
  const reads = readOn(self, "message");
  (registration.active ?? registration.waiting ?? registration.installing).postMessage("text");
  return reads;
}, "A message that the worker sends itself runs in the empty context");
