// META: title=pipeTo and pipeThrough
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#stream-underlying-apis
/* global assert_context, elsewhere, fulfilledLater, later, needs, nextTask, propagation_test, read, within */
"use strict";

// The proposal marks piping as still to be defined. The reading that is checked here:
// the callbacks that a pipe causes run in the context of the pipeTo() or pipeThrough() call.

/** Streams from elsewhere whose callbacks record their contexts in `reads`, by name. */
function fixture() {
  const reads = {};
  const record = (name) => (reads[name] ??= []).push(read());
  return elsewhere(() => {
    async function pull(controller) {
      const count = record("pull");
      await fulfilledLater();
      if (count < 3) controller.enqueue("chunk");
      else controller.close();
    }
    const source = new ReadableStream({ pull, cancel: () => void record("cancel") }, { highWaterMark: 0 });
    const transform = new TransformStream({
      transform: (chunk, controller) => (record("transform"), controller.enqueue(chunk)),
      flush: () => void record("flush"),
    });
    const sink = new WritableStream({
      write: () => (record("write"), fulfilledLater()),
      close: () => void record("close"),
      abort: () => void record("abort"),
    });
    return { reads, source, transform, sink };
  });
}

const assert_called = (reads, names) => assert_equals(Object.keys(reads).sort().join(" "), names, "callbacks");

propagation_test(async () => {
  const { reads, source, sink } = fixture();
  await source.pipeTo(sink);
  assert_called(reads, "close pull write");
  return [reads, read()];
}, "pull, write and close run in the context of pipeTo()");

promise_test(async () => {
  const { reads, source, transform, sink } = fixture();
  const output = within("A", () => source.pipeThrough(transform));
  await within("B", () => output.pipeTo(sink));
  assert_called(reads, "close flush pull transform write");
  assert_context([reads.pull, reads.transform, reads.flush], "A", "first pipe");
  assert_context([reads.write, reads.close], "B", "second pipe");
}, "In a chain, each callback runs in the context of the pipe that drives it");

propagation_test(async () => {
  const { reads, source, transform, sink } = fixture();
  await source.pipeThrough(transform).pipeTo(sink);
  return reads;
}, "Chains that overlap stay apart");

propagation_test(async () => {
  const { reads, sink } = fixture();
  const failing = new ReadableStream({
    start: (controller) => later(() => controller.error(new RangeError("expected"))),
  });
  await failing.pipeTo(sink).catch(() => {});
  assert_called(reads, "abort");
  return reads;
}, "abort after the source fails runs in the context of pipeTo()");

propagation_test(async () => {
  const { reads, source, sink } = fixture();
  await elsewhere(() => source.pipeTo(sink, { preventClose: true }));
  await sink.getWriter().write("chunk");
  return reads.write.at(-1);
}, "After a pipe has ended, write runs in the context of write() again");

propagation_test(
  () =>
    new Promise((resolve) => {
      const source = new ReadableStream({ start: (controller) => later(() => controller.enqueue("chunk")) });
      source.pipeTo(elsewhere(() => new WritableStream({}, { highWaterMark: 1, size: () => (resolve(read()), 1) })));
    }),
  "The destination's size runs in the context of pipeTo(), not that of the source's enqueue()",
);

for (const chunksPerPull of [1, 4]) {
  promise_test(async () => {
    const stop = new AbortController();
    async function pull(controller) {
      const context = read();
      await nextTask();
      for (let count = stop.signal.aborted ? 1 : chunksPerPull; count; count--) controller.enqueue(context);
    }
    const source = new ReadableStream({ pull }, { highWaterMark: 0 });
    let written = 0;
    const sink = new WritableStream({ write: () => (++written == 5 && stop.abort(), nextTask()) });
    await elsewhere(() => source.pipeTo(sink, { signal: stop.signal, preventCancel: true })).catch(() => {});

    // Take the chunks that the pipe has left behind.
    const reader = source.getReader();
    const nextChunk = (name) => within(name, () => reader.read()).then(({ value }) => value);
    while ((await nextChunk("A")) == "elsewhere") await nextTask();
    await nextTask();
    assert_array_equals(await Promise.all(["B", "C", "D"].map(nextChunk)), ["B", "C", "D"]);
  }, `After an aborted pipe, each pull runs in the context of its own read() (${chunksPerPull} to a pull)`);
}

propagation_test(async () => {
  needs("ReadableStream.prototype.values");
  const { reads, source } = fixture();
  await elsewhere(() => source.values({ preventCancel: true }).return());
  const failing = new WritableStream({ write: () => Promise.reject(new RangeError("expected")) });
  await source.pipeTo(failing).catch(() => {});
  return reads.cancel;
}, "cancel after the destination fails runs in the context of pipeTo(), not that of an iterator that ended before");
