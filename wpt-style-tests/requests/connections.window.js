// META: title=WebSocket and EventSource
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#92---server-sent-events
/* global empty_context_test, propagation_test, readOn, readOnHandler, resource */
"use strict";

propagation_test((t) => {
  const source = new EventSource(resource("missing"));
  t.add_cleanup(() => source.close());
  return readOn(source, "error");
}, "error of an EventSource that fails to connect runs in the context of the constructor");

propagation_test(() => {
  const socket = new WebSocket(resource("missing").replace("http", "ws"));
  return Promise.all([readOn(socket, "error", "close"), readOnHandler(socket, "error")]);
}, "error and close of a WebSocket that fails to connect run in the context of the constructor");

function eventSource(t) {
  const source = new EventSource(resource("events.txt", "header(Content-Type,text/event-stream)"));
  t.add_cleanup(() => source.close());
  return source;
}

propagation_test(
  (t) => readOn(eventSource(t), "open"),
  "open of an EventSource runs in the context of the constructor",
);

empty_context_test((t) => readOn(eventSource(t), "message"), "A server's event runs in the empty context");

propagation_test(async (t) => {
  const source = eventSource(t);
  return [await readOn(source, "error"), await readOn(source, "open")];
}, "An EventSource reconnects in the context of the constructor");
