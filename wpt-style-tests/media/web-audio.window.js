// META: title=Web Audio
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global elsewhere, propagation_test, read, readOn, readOnHandler, within */
"use strict";

for (const method of ["createBufferSource", "createOscillator"]) {
  propagation_test(() => {
    const audio = new OfflineAudioContext(1, 1024, 44100);
    const source = elsewhere(() => audio[method]());
    if ("buffer" in source) source.buffer = audio.createBuffer(1, 512, 44100);
    source.connect(audio.destination);
    source.start();
    elsewhere(() => (source.stop(0.005), audio.startRendering()));
    return Promise.all([readOn(source, "ended"), readOnHandler(source, "ended")]);
  }, `ended of a source from ${method}() runs in the context of start()`);
}

promise_test(async () => {
  const audio = elsewhere(() => new AudioContext());
  const closed = new Promise((resolve) => (audio.onstatechange = () => audio.state == "closed" && resolve(read())));
  within("A", () => audio.close());
  assert_equals(await closed, "A");
}, "statechange runs in the context of close()");
