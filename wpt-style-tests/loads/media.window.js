// META: title=Media loads
// META: script=../resources/helpers.js
// META: script=../resources/loads.js
// META: script=../resources/media.js
// META: timeout=long

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#asynccontext-propagation
/* global append, create, elsewhere, empty_context_test, load_tests, propagation_test, readOn, resource, silenceURL */
"use strict";

// The proposal leaves open whether playing shares the context of loading. These tests hold under both options.
const events = ["loadstart", "loadedmetadata"];

// A media element starts to load before it is inserted.
load_tests({ tag: "audio", fixed: { preload: "auto" }, url: silenceURL, events, skip: ["insertion"] });

async function loaded(t) {
  const audio = elsewhere(() => append(t, "audio", { preload: "auto", src: silenceURL() }));
  await readOn(audio, "canplay");
  return audio;
}

propagation_test(
  () => readOn(new Audio(silenceURL()), ...events, "durationchange", "loadeddata", "canplay"),
  "new Audio(src) loads in the context of the constructor",
);

propagation_test(
  (t) => readOn(create(t, "video", { src: resource("missing") }), "error"),
  "error runs in the context of the src setter",
);

propagation_test(async (t) => {
  const audio = await loaded(t);
  audio.load();
  return readOn(audio, ...events);
}, "load() starts again, in the context of the call");

propagation_test((t) => {
  const audio = elsewhere(() => append(t, "audio", { preload: "auto" }));
  audio.append(elsewhere(() => create(t, "source", { src: silenceURL() })));
  return readOn(audio, ...events);
}, "A load that inserting a source element starts ends in the context of that call");

empty_context_test((t) => {
  const source = create(t, "source", { src: resource("missing") });
  append(t, "audio", { preload: "auto" }).append(source);
  return readOn(source, "error");
}, "error on a source element, which is another object, runs in the empty context");

propagation_test((t) => {
  const track = create(t, "track", { src: resource("captions.vtt") });
  append(t, "video").append(track);
  track.track.mode = "hidden";
  return readOn(track, "load");
}, "A track element loads in the context that set it up");

propagation_test((t) => {
  const track = elsewhere(() => create(t, "track", { src: resource("captions.vtt") }));
  elsewhere(() => append(t, "video").append(track));
  track.track.mode = "hidden";
  return readOn(track, "load");
}, "A track element loads in the context that changed its mode");

empty_context_test((t) => {
  const video = append(t, "video");
  video.addTextTrack("captions");
  return readOn(video.textTracks, "addtrack");
}, "addtrack on the list of tracks, which is another object, runs in the empty context");
