// META: title=Tasks during a blocking call
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#externally-caused-event-dispatches
/* global EMPTY, assert_context, nextTask, read, readOn, readOnHandler, resource, within */
"use strict";

function sendSynchronously(request) {
  request.open("GET", resource("text.txt", "trickle(d0.2)"), false);
  request.send();
}

// Firefox runs these tasks before send() returns.
promise_test(async () => {
  const reader = new FileReader();
  within("B", () => reader.readAsText(new Blob(["text"])));
  const own = readOn(reader, "load");
  const outside = Promise.all([readOn(window, "hashchange"), readOn(indexedDB.deleteDatabase("absent"), "success")]);
  location.replace("#changed");
  const after = within("A", () => (sendSynchronously(new XMLHttpRequest()), read()));
  assert_equals(after, "A");
  assert_context(await own, "B");
  assert_context(await outside, EMPTY);
}, "Other tasks do not run in the context of a synchronous request");

promise_test(async () => {
  const request = new XMLHttpRequest();
  const reads = Promise.all([readOn(request, "load", "loadend"), readOnHandler(request, "load")]);
  const after = await within("A", async () => {
    await null;
    sendSynchronously(request);
    await null;
    return read();
  });
  assert_context([after, await reads], "A");
  await nextTask();
  assert_equals(read(), EMPTY);
}, "A synchronous request's own events, and the code after it, run in the context of send()");
