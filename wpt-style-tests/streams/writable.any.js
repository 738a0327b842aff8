// META: title=WritableStream and TransformStream
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#stream-underlying-apis
/* global EMPTY, elsewhere, fulfilledLater, nextTask, propagation_test, read, readIn, within */
"use strict";

const writerOf = (sink) => elsewhere(() => new WritableStream(sink).getWriter());

/** The writer of a transform stream from elsewhere, whose output has room for every chunk. */
const transformWriter = (transformer) =>
  elsewhere(() => new TransformStream(transformer, {}, { highWaterMark: 10 }).writable.getWriter());

const kinds = [
  [WritableStream, writerOf, "write", "close"],
  [TransformStream, transformWriter, "transform", "flush"],
];

for (const [Stream, open, write, close] of kinds) {
  propagation_test(
    () => readIn((start) => new Stream({ start })),
    `${Stream.name}: start runs in the context of the constructor`,
  );

  propagation_test(
    () => readIn((callback) => open({ [write]: callback }).write("chunk")),
    `${Stream.name}: ${write} runs in the context of write()`,
  );

  propagation_test(
    () => readIn((callback) => open({ [close]: callback }).close()),
    `${Stream.name}: ${close} runs in the context of close()`,
  );

  promise_test(async () => {
    const reads = [];
    const record = () => (reads.push(read()), fulfilledLater());
    const writer = open({ [write]: record, [close]: record });
    for (const name of ["A", "B", "C"]) within(name, () => writer.write("chunk"));
    await within("D", () => writer.close());
    assert_array_equals(reads, ["A", "B", "C", "D"]);
  }, `${Stream.name}: calls that queue up each keep their own context`);

  propagation_test(
    () =>
      readIn((callback) => {
        const writer = open({ [close]: callback });
        elsewhere(() => writer.write("chunk"));
        writer.close();
      }),
    `${Stream.name}: ${close} runs in the context of close() where there is no ${write}`,
  );
}

propagation_test(
  () => readIn((abort) => writerOf({ abort }).abort()),
  "WritableStream: abort runs in the context of abort()",
);

propagation_test(async () => {
  const { readable, writable } = elsewhere(
    () => new TransformStream({ transform: (_, controller) => controller.enqueue(read()) }),
  );
  writable.getWriter().write("chunk");
  await nextTask();
  return (await elsewhere(() => readable.getReader().read())).value;
}, "TransformStream: a transform that waits for a reader runs in the context of write(), whose data it carries");

promise_test(async () => {
  const context = await readIn((abort) => {
    const writer = writerOf({ start: fulfilledLater, abort });
    for (const name of ["A", "B"]) within(name, () => writer.abort());
  });
  assert_equals(context, "A");
}, "WritableStream: abort runs in the context of the first of two abort() calls");

/** A strategy with room for every chunk, which calls `callback` for each chunk that it measures. */
const measuring = (callback) => ({ highWaterMark: 10, size: (chunk) => (callback(chunk), 1) });

propagation_test(
  () => readIn((size) => elsewhere(() => new WritableStream({}, measuring(size)).getWriter()).write("chunk")),
  "WritableStream: a strategy's size runs in the context of write()",
);

propagation_test(
  () =>
    readIn((size) => {
      const transformer = { transform: (chunk, controller) => controller.enqueue(chunk) };
      elsewhere(() => new TransformStream(transformer, {}, measuring(size)).writable.getWriter()).write("chunk");
    }),
  "TransformStream: the output strategy's size runs in the context of enqueue()",
);

promise_test(async () => {
  const reads = {};
  const strategy = measuring((chunk) => (reads[chunk] = read()));
  const writer = elsewhere(() => new TransformStream({}, {}, strategy).writable.getWriter());
  await nextTask();
  await Promise.all(["A", "B", "C"].map((name) => within(name, () => writer.write(name))));
  for (const name of ["A", "B", "C"]) assert_in_array(reads[name], [name, EMPTY]);
}, "TransformStream: with no transform, the output strategy's size does not run in the context of another write()");
