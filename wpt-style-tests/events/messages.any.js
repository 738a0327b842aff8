// META: title=MessagePort and BroadcastChannel
// META: global=window,dedicatedworker,dedicatedworker-module,serviceworker
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#94---channel-messaging
/* global elsewhere, empty_context_test, needs, propagation_test, readIn, readOn, readOnHandler */
"use strict";

function channel(t) {
  needs("MessageChannel");
  const { port1, port2 } = new MessageChannel();
  t.add_cleanup(() => port1.close());
  return [port1, port2];
}

function broadcast(t) {
  needs("BroadcastChannel");
  const name = String(Math.random());
  const ends = [new BroadcastChannel(name), new BroadcastChannel(name)];
  t.add_cleanup(() => ends.forEach((end) => end.close()));
  return ends;
}

for (const [kind, connect] of [
  ["MessagePort", channel],
  ["BroadcastChannel", broadcast],
]) {
  empty_context_test((t) => {
    const [sender, receiver] = connect(t);
    const reads = Promise.all([readOn(receiver, "message"), readOnHandler(receiver, "message")]);
    sender.postMessage("text");
    return reads;
  }, `A message on a ${kind} runs listeners and onmessage in the empty context`);
}

propagation_test((t) => {
  const [sender, receiver] = channel(t);
  return readIn((callback) => {
    receiver.onmessage = AsyncContext.Snapshot.wrap(callback);
    elsewhere(() => sender.postMessage("text"));
  });
}, "A scheduler that is built on a MessageChannel carries the context by wrapping its callback");
