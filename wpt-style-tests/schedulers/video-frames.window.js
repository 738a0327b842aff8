// META: title=requestVideoFrameCallback
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#schedulers
/* global append, elsewhere, needs, propagation_test, read, resource */
"use strict";

propagation_test((t) => {
  needs("HTMLVideoElement.prototype.requestVideoFrameCallback");
  const video = elsewhere(() => append(t, "video", { muted: true, loop: true, src: resource("video.webm") }));
  assert_implements_optional(video.canPlayType('video/webm; codecs="vp8"'), "VP8 cannot be played");
  return new Promise((resolve, reject) => {
    video.requestVideoFrameCallback(() => resolve(read()));
    elsewhere(() => video.play()).catch(reject);
  });
}, "requestVideoFrameCallback() runs its callback in the context of the call, not that of play()");
