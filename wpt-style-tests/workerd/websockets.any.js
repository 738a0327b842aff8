// META: title=workerd: WebSockets
// META: script=../resources/helpers.js

// workerd's own APIs, under the proposal's general rules: https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#general-approach-to-web-api-semantics-with-asynccontext
/* global WebSocketPair, empty_context_test, read, readOn, within */
"use strict";

function connect() {
  const ends = Object.values(new WebSocketPair());
  for (const end of ends) end.accept();
  return ends;
}

empty_context_test(async () => {
  const [client, server] = connect();
  const reads = readOn(server, "message");
  client.send("text");
  await reads;
  client.close();
  return reads;
}, "A message runs in the empty context, not that of accept() or send()");

empty_context_test(() => {
  const [client, server] = connect();
  const reads = readOn(server, "close");
  client.close(1000);
  return reads;
}, "close, which the other end causes, runs in the empty context");

promise_test(async () => {
  const [client, server] = connect();
  const handle = async () => {
    await scheduler.wait(1);
    server.send(read());
  };
  server.addEventListener("message", ({ data }) => void within(data, handle));
  const replies = [];
  await new Promise((resolve) => {
    client.addEventListener("message", ({ data }) => replies.push(data) === 2 && resolve());
    for (const name of ["A", "B"]) client.send(name);
  });
  client.close();
  assert_array_equals(replies, ["A", "B"]);
}, "Contexts that the listener enters for overlapping messages stay apart");
