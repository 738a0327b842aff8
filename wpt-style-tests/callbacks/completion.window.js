// META: title=toBlob, getAsString, decodeAudioData and Notification.requestPermission
// META: script=../resources/helpers.js
// META: script=../resources/media.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#async-completion-callbacks
/* global create, elsewhere, needs, needsWav, propagation_test, read, readIn, silence */
"use strict";

propagation_test(
  (t) => readIn((callback) => elsewhere(() => create(t, "canvas")).toBlob(callback)),
  "toBlob() runs its callback in the context of the call",
);

propagation_test(() => {
  const item = elsewhere(() => new DataTransfer().items.add("text", "text/plain"));
  return readIn((callback) => item.getAsString(callback));
}, "getAsString() runs its callback in the context of the call");

function decode(bytes, onSuccess, onError) {
  needs("OfflineAudioContext");
  return elsewhere(() => new OfflineAudioContext(1, 1, 44100)).decodeAudioData(bytes, onSuccess, onError);
}

propagation_test(async () => {
  needsWav();
  const bytes = await silence().arrayBuffer();
  return new Promise((resolve, reject) => decode(bytes, () => resolve(read())).catch(reject));
}, "decodeAudioData() runs its success callback in the context of the call");

propagation_test(
  () => readIn((callback) => decode(new ArrayBuffer(8), () => {}, callback).catch(() => {})),
  "decodeAudioData() runs its error callback in the context of the call",
);

// Without a user's gesture, or without a user, the request is refused; the callback runs all the same.
propagation_test(() => {
  needs("Notification.requestPermission");
  return readIn((callback) => Notification.requestPermission(callback));
}, "Notification.requestPermission() runs its callback in the context of the call");
