// META: title=Media Source Extensions
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global append, elsewhere, needs, propagation_test, read, readIn, readOn, readOnHandler, within */
"use strict";

async function opened(t) {
  needs("MediaSource");
  const type = 'video/webm; codecs="vp8"';
  assert_implements_optional(MediaSource.isTypeSupported(type), "VP8 cannot be played");
  const source = new MediaSource();
  elsewhere(() => append(t, "video", { src: URL.createObjectURL(source) }));
  await readOn(source, "sourceopen");
  return { source, buffer: elsewhere(() => source.addSourceBuffer(type)) };
}

propagation_test(async (t) => {
  const { buffer } = await opened(t);
  buffer.appendBuffer(new Uint8Array(0));
  return Promise.all([readOn(buffer, "updatestart", "update", "updateend"), readOnHandler(buffer, "updateend")]);
}, "The events of an update run in the context of appendBuffer()");

promise_test(async (t) => {
  const { buffer } = await opened(t);
  const appendIn = (name) => within(name, () => buffer.appendBuffer(new Uint8Array(0)));
  const reads = [];
  const done = readIn((callback) => (buffer.onupdateend = () => reads.push(read()) == 2 && callback()));
  buffer.addEventListener("update", () => appendIn("B"), { once: true });
  appendIn("A");
  await done;
  assert_equals(reads[0], "A");
  assert_equals(reads[1], "B");
}, "An update ends in its own context when a listener has started the next");

propagation_test(async (t) => {
  const { source } = await opened(t);
  source.endOfStream();
  return readOn(source, "sourceended");
}, "sourceended runs in the context of endOfStream()");
