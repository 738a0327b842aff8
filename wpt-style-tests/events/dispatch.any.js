// META: title=dispatchEvent and listeners
// META: global=window,dedicatedworker,dedicatedworker-module,serviceworker
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#synchronous-event-dispatches
/* global EMPTY, deferred, elsewhere, fulfilledLater, propagation_test, read, readIn, readOn, within */
"use strict";

const fire = (target) => target.dispatchEvent(new Event("ping"));

/** A target, and a listener that records its contexts. */
function fixture() {
  const reads = [];
  return { target: new EventTarget(), reads, listener: () => void reads.push(read()) };
}

propagation_test(() => {
  const target = elsewhere(() => new EventTarget());
  const reads = readOn(target, "ping");
  const event = elsewhere(() => new Event("ping"));
  target.dispatchEvent(event);
  return reads;
}, "A listener runs in the dispatcher's context, not that of addEventListener() or of a constructor");

test(() => {
  const { target, reads, listener } = fixture();
  elsewhere(() => target.addEventListener("ping", listener));
  within("A", () => fire(target));
  fire(target);
  within("B", () => fire(target));
  assert_array_equals(reads, ["A", EMPTY, "B"]);
}, "One listener follows each dispatch");

test(() => {
  const { target, reads, listener } = fixture();
  const inner = new EventTarget();
  inner.addEventListener("ping", listener);
  target.addEventListener("ping", () => within("B", () => fire(inner)));
  target.addEventListener("ping", listener);
  within("A", () => fire(target));
  assert_array_equals(reads, ["B", "A"]);
}, "A nested dispatch does not change the context of the next listener");

propagation_test(() => {
  const target = new EventTarget();
  const result = deferred();
  const listener = async () => {
    await null;
    await fulfilledLater();
    result.resolve(read());
  };
  elsewhere(() => target.addEventListener("ping", listener));
  fire(target);
  return result.promise;
}, "An async listener keeps the dispatcher's context across its awaits");

propagation_test(() => {
  const target = new EventTarget();
  return readIn((listener) => {
    target.addEventListener("ping", AsyncContext.Snapshot.wrap(listener));
    elsewhere(() => fire(target));
  });
}, "A wrapped listener runs in the context that wrapped it");

test(() => {
  const { target, reads, listener } = fixture();
  for (const name of ["A", "B"]) within(name, () => target.addEventListener("ping", listener));
  fire(target);
  within("C", () => target.removeEventListener("ping", listener));
  fire(target);
  assert_array_equals(reads, [EMPTY]);
}, "A listener that is added from two contexts is one listener, which a third can remove");

test(() => {
  const { target, reads, listener } = fixture();
  elsewhere(() => target.addEventListener("ping", listener, { once: true }));
  for (const name of ["A", "B"]) within(name, () => fire(target));
  elsewhere(() => target.addEventListener("ping", listener, { once: true }));
  within("C", () => fire(target));
  assert_array_equals(reads, ["A", "C"]);
}, "A once listener runs once, and can be added again");

test(() => {
  const { target, reads, listener } = fixture();
  const controller = new AbortController();
  elsewhere(() => target.addEventListener("ping", listener, { signal: controller.signal }));
  within("A", () => fire(target));
  controller.abort();
  within("B", () => fire(target));
  assert_array_equals(reads, ["A"]);
}, "A signal removes its listener");

test(() => {
  const { target, reads, listener } = fixture();
  const object = { handleEvent: listener };
  elsewhere(() => target.addEventListener("ping", object));
  within("A", () => fire(target));
  target.removeEventListener("ping", object);
  within("B", () => fire(target));
  assert_array_equals(reads, ["A"]);
}, "A handleEvent object runs in the dispatcher's context, and can be removed");
