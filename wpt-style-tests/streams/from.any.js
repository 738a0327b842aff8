// META: title=ReadableStream.from
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#stream-underlying-apis
/* global EMPTY, elsewhere, fulfilledLater, needs, nextTask, propagation_test, read, readIn, within */
"use strict";

/** A stream of the contexts in which its iterator's `next` was called. */
function contexts(onReturn) {
  needs("ReadableStream.from");
  const iterator = {
    next: () => fulfilledLater({ value: read() }),
    return: async () => (onReturn?.(), { done: true }),
  };
  return elsewhere(() => ReadableStream.from({ [Symbol.asyncIterator]: () => iterator }));
}

const valuesOf = async (reads) => (await Promise.all(reads)).map(({ value }) => value);

propagation_test(() => {
  const reader = contexts().getReader();
  return valuesOf([reader.read(), reader.read()]);
}, "The iterator advances in the context of read()");

promise_test(async () => {
  const reader = contexts().getReader();
  await nextTask();
  const [first, second] = await valuesOf(["A", "B"].map((name) => within(name, () => reader.read())));
  assert_in_array(first, ["A", EMPTY]);
  assert_in_array(second, ["B", EMPTY]);
}, "The iterator does not advance for one read() in the context of another");

propagation_test(() => {
  needs("ReadableStream.from");
  return readIn((callback) => contexts(callback).cancel());
}, "The iterator returns in the context of cancel()");
