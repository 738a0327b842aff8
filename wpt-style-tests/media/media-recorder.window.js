// META: title=MediaRecorder
// META: timeout=long
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global append, elsewhere, needs, propagation_test, readOn */
"use strict";

function recorder(t) {
  needs("MediaRecorder", "HTMLCanvasElement.prototype.captureStream");
  const canvas = append(t, "canvas", { width: 16, height: 16 });
  const context = canvas.getContext("2d");
  const timer = setInterval(() => context.fillRect(0, 0, Math.random() * 16, 16), 10);
  t.add_cleanup(() => clearInterval(timer));
  assert_implements_optional(MediaRecorder.isTypeSupported("video/webm"), "WebM cannot be recorded");
  return elsewhere(() => new MediaRecorder(canvas.captureStream(), { mimeType: "video/webm" }));
}

propagation_test(async (t) => {
  const recording = recorder(t);
  recording.start();
  const started = await readOn(recording, "start");
  recording.stop();
  return [started, await readOn(recording, "dataavailable", "stop")];
}, "The events of a recording run in the context that started and stopped it");

propagation_test(async (t) => {
  const recording = recorder(t);
  elsewhere(() => recording.start());
  t.add_cleanup(() => recording.stop());
  await readOn(recording, "start");
  recording.pause();
  recording.resume();
  return readOn(recording, "pause", "resume");
}, "pause and resume run in the context of those calls");
