// META: title=requestVideoFrameCallback
// META: script=../resources/helpers.js
// META: timeout=long

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#schedulers
/* global append, elsewhere, needs, propagation_test, read */
"use strict";

propagation_test((t) => {
  needs("HTMLVideoElement.prototype.requestVideoFrameCallback", "HTMLCanvasElement.prototype.captureStream");
  return new Promise((resolve, reject) => {
    const video = elsewhere(() => {
      const canvas = append(t, "canvas", { width: 16, height: 16 });
      const pen = canvas.getContext("2d");
      const painter = setInterval(() => pen.fillRect(0, 0, 16, 16), 30);
      t.add_cleanup(() => clearInterval(painter));
      const video = append(t, "video", { muted: true, srcObject: canvas.captureStream() });
      video.play().catch(reject);
      return video;
    });
    video.requestVideoFrameCallback(() => resolve(read()));
  });
}, "requestVideoFrameCallback() runs its callback in the context of the call, not that of play()");
