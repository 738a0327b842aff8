// META: title=Playing, seeking, volume and rate
// META: timeout=long
// META: script=../resources/helpers.js
// META: script=../resources/media.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#asynccontext-propagation
/* global EMPTY, append, elsewhere, propagation_test, read, readIn, readOn, readOnHandler, silenceURL, within */
"use strict";

async function loaded(t) {
  const video = elsewhere(() => append(t, "video", { preload: "auto", src: silenceURL() }));
  await readOn(video, "canplay");
  return video;
}

/** A muted video may play with no gesture. */
async function muted(t) {
  const video = await loaded(t);
  elsewhere(() => (video.muted = true));
  await readOn(video, "volumechange");
  return video;
}

function play(video) {
  video.play().catch(() => {});
  assert_implements_optional(!video.paused, "playing needs a gesture");
}

const SETTERS = [
  ["volume", 0.5, "volumechange"],
  ["muted", true, "volumechange"],
  ["playbackRate", 2, "ratechange"],
  ["currentTime", 0.1, "seeking", "seeked"],
];

for (const [property, value, ...types] of SETTERS) {
  propagation_test(async (t) => {
    const video = await loaded(t);
    video[property] = value;
    return Promise.all([readOn(video, ...types), readOnHandler(video, types[0])]);
  }, `The events of the ${property} setter run in its context, not that of the load`);
}

propagation_test(async (t) => {
  const video = await muted(t);
  const reads = readOn(video, "play", "pause");
  play(video);
  video.pause();
  return reads;
}, "play and pause run in the context of play() and pause(), not that of the load");

propagation_test(async (t) => {
  const video = await muted(t);
  const reads = readOn(video, "playing", "timeupdate", "pause", "ended");
  play(video);
  return reads;
}, "Playing to the end runs in the context of play()");

/** Resolves with the contexts of the events that a change in A and then a change in B cause. */
async function changeTwice(t) {
  const video = await loaded(t);
  const reads = [];
  const done = readIn((callback) => (video.onvolumechange = () => reads.push(read()) == 2 && callback()));
  within("A", () => (video.volume = 0.5));
  within("B", () => (video.volume = 0.25));
  await done;
  return reads;
}

promise_test(async (t) => {
  const [first, second] = await changeTwice(t);
  assert_equals(first, "A");
  assert_equals(second, "B");
}, "Two changes in one task each fire in their own context");

promise_test(async (t) => {
  const [first, second] = await changeTwice(t);
  assert_in_array(first, ["A", EMPTY]);
  assert_in_array(second, ["B", EMPTY]);
}, "Two changes in one task do not fire in each other's context");
