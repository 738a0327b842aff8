// META: title=Asynchronous events on window, document and workers
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#events-dispatched-on-separate-objects
/* global EMPTY, append, assert_context, empty_context_test, readOn, readOnHandler, resource, within */
"use strict";

empty_context_test(() => {
  const reads = readOn(window, "message");
  postMessage("text", "*");
  return reads;
}, "A message from window.postMessage() runs in the empty context");

promise_test(async () => {
  const reads = Promise.all([readOn(window, "hashchange"), readOnHandler(window, "hashchange")]);
  within("A", () => location.replace("#changed"));
  assert_context(await reads, EMPTY);
}, "hashchange runs in the empty context");

promise_test(async (t) => {
  const text = append(t, "p", { textContent: "text" });
  const reads = readOn(document, "selectionchange");
  within("A", () => getSelection().selectAllChildren(text));
  assert_context(await reads, EMPTY);
}, "selectionchange on the document runs in the empty context");

empty_context_test((t) => {
  append(t, "style", { textContent: "@keyframes fade { to { opacity: 0 } }" });
  const element = append(t, "p", { textContent: "text", style: "animation: fade 1ms" });
  return readOn(element, "animationstart", "animationend");
}, "The events of a CSS animation run in the empty context");

empty_context_test((t) => {
  const worker = new Worker(resource("echo.js"));
  t.add_cleanup(() => worker.terminate());
  worker.postMessage("text");
  return Promise.all([readOn(worker, "message"), readOnHandler(worker, "message")]);
}, "A worker's reply runs in the empty context: nothing makes the round trip");
