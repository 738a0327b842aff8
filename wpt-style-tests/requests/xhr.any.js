// META: title=XMLHttpRequest
// META: script=../resources/helpers.js
// META: timeout=long

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global elsewhere, needs, nextTask, propagation_test, read, readOn, readOnHandler, resource, within */
"use strict";

/** A request that is opened elsewhere, so that only `send()` can give its events their context. */
function opened(url = resource("text.txt"), method = "GET", async = true) {
  needs("XMLHttpRequest");
  return elsewhere(() => {
    const request = new XMLHttpRequest();
    request.open(method, url, async);
    return request;
  });
}

/** The first bytes come at once, and the rest after the test has ended. */
const slow = () => resource("text.txt", "header(X-Content-Type-Options,nosniff)|trickle(4:d5)");

function send(request, ...types) {
  const reads = readOn(request, ...types);
  request.send();
  return reads;
}

propagation_test(
  () => send(opened(), "loadstart", "readystatechange", "progress", "load", "loadend"),
  "The events of a request run in the context of send(), not that of open()",
);

propagation_test(() => {
  const request = opened();
  const types = ["loadstart", "readystatechange", "progress", "load", "loadend"];
  const reads = types.map((type) => readOnHandler(request, type));
  request.send();
  return Promise.all(reads);
}, "The on… properties run in the context of send()");

propagation_test(async () => {
  const request = opened();
  request.send();
  const reads = {};
  elsewhere(() => request.addEventListener("readystatechange", () => (reads[request.readyState] = read())));
  await readOn(request, "loadend");
  assert_own_property(reads, XMLHttpRequest.DONE);
  return reads;
}, "A listener that is added after send() runs in its context at every state");

propagation_test(() => {
  needs("XMLHttpRequest");
  const url = URL.createObjectURL(new Blob());
  URL.revokeObjectURL(url);
  return send(opened(url), "error", "loadend");
}, "error runs in the context of send()");

propagation_test(
  () => send(Object.assign(opened(slow()), { timeout: 1 }), "timeout", "loadend"),
  "timeout runs in the context of send()",
);

propagation_test(() => {
  const request = opened(slow(), "POST");
  const reads = [readOn(request, "abort", "loadend"), readOn(request.upload, "abort", "loadend")];
  elsewhere(() => request.send("body"));
  request.abort();
  return Promise.all(reads);
}, "abort() dispatches synchronously, so its events run in its caller's context, not that of send()");

propagation_test(() => {
  const request = opened();
  elsewhere(() => request.send());
  const reads = readOn(request, "load");
  request.dispatchEvent(new ProgressEvent("load"));
  return reads;
}, "An event from dispatchEvent() runs in the dispatcher's context while a request is pending");

propagation_test(() => {
  const request = opened(slow());
  elsewhere(() => request.send());
  request.abort();
  const reads = readOn(request, "readystatechange");
  request.open("GET", resource("text.txt"));
  return reads;
}, "The readystatechange of open() runs in its caller's context, not that of an earlier send()");

propagation_test(async () => {
  const request = opened();
  await elsewhere(() => send(request, "loadend"));
  request.open("GET", resource("text.txt"));
  return send(request, "load", "loadend");
}, "A request that is used again takes the context of the new send()");

propagation_test(async () => {
  const request = opened(slow());
  // In a Firefox worker, a request that is restarted before its headers have come never ends.
  await elsewhere(() => send(request, "readystatechange"));
  await nextTask();
  assert_less_than(request.readyState, XMLHttpRequest.DONE, "the first request is pending");
  request.open("GET", resource("text.txt"));
  return send(request, "load", "loadend");
}, "A request that is restarted while pending takes the context of the new send()");

promise_test(async () => {
  const request = opened();
  const reads = [];
  await new Promise((resolve) => {
    request.onload = () => {
      if (reads.push(read()) === 2) return resolve();
      request.open("GET", resource("text.txt"));
      within("B", () => request.send());
    };
    within("A", () => request.send());
  });
  assert_array_equals(reads, ["A", "B"]);
}, "A request that is sent again from its own load listener takes the context of the new send()");

propagation_test(() => {
  const request = opened();
  const reads = send(request, "load");
  assert_throws_dom("InvalidStateError", () => elsewhere(() => request.send()));
  return reads;
}, "A second send() that throws does not change the context");

propagation_test(
  () => send(opened(resource("text.txt"), "GET", false), "load"),
  "A synchronous request runs its listeners in the caller's context",
);

promise_test(async () => {
  const request = opened();
  const firstEnds = [];
  await new Promise((resolve) => {
    request.onloadend = () => firstEnds.push(read());
    request.onload = () => {
      request.onload = () => resolve((request.onloadend = null));
      request.open("GET", resource("text.txt"));
      within("B", () => request.send());
    };
    within("A", () => request.send());
  });
  assert_implements_optional(firstEnds.length, "the runtime drops the loadend of a request that was sent again");
  assert_array_equals(firstEnds, ["A"]);
}, "loadend runs in the context of its own send(), after a load listener has sent the request again");
