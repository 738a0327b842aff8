// META: title=Same-origin frames
// META: script=../resources/helpers.js
// META: timeout=long

// One mapping serves the whole agent: https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#editorial-aspects-of-asynccontext-integration-in-web-specifications
/* global append, create, elsewhere, empty_context_test, fulfilledLater, later, propagation_test, read, readIn,
   readOn, resource */
"use strict";

async function load(t) {
  const frame = append(t, "iframe", { src: "resources/frame.html" });
  await readOn(frame, "load");
  return frame.contentWindow;
}

let shared;

/** A `propagation_test` whose function gets the window of a frame that was loaded elsewhere. */
function frame_test(start, name) {
  propagation_test(async () => start(await (shared ??= elsewhere(() => load({ add_cleanup() {} })))), name);
}

frame_test((frame) => frame.callNow(read), "A call through a frame keeps the context");

frame_test((frame) => frame.callAfterAwaits(read), "An async function of a frame keeps its caller's context");

frame_test(
  (frame) => readIn((callback) => frame.setTimeout(callback, 0)),
  "A frame's setTimeout() runs its callback in the context of the call",
);

frame_test(
  (frame) => new frame.Promise(later).then(read),
  "A reaction to a frame's promise runs in the context of then()",
);

frame_test(async (frame) => {
  await new frame.Promise(later);
  return read();
}, "Code after awaiting a frame's promise runs in the context of the await");

frame_test((frame) => {
  const request = new frame.XMLHttpRequest();
  request.open("GET", resource("text.txt"));
  request.send();
  return readOn(request, "load");
}, "A frame's XMLHttpRequest loads in the context of send()");

frame_test((frame) => {
  const snapshot = new frame.AsyncContext.Snapshot();
  const wrapper = frame.AsyncContext.Snapshot.wrap(read);
  return elsewhere(() => [snapshot.run(read), wrapper(), AsyncContext.Snapshot.prototype.run.call(snapshot, read)]);
}, "A frame's Snapshot captures this realm's variables, and passes this realm's brand check");

promise_test(async (t) => {
  const variable = new (await load(t)).AsyncContext.Variable();
  assert_equals(await variable.run("value", () => fulfilledLater().then(() => variable.get())), "value");
}, "A frame's Variable is carried by this realm's promises");

propagation_test((t) => {
  const { contentWindow } = append(t, "iframe");
  return readIn((callback) => contentWindow.setTimeout(callback, 0));
}, "The initial about:blank of a frame carries the context at once");

empty_context_test(
  async (t) => (await load(t)).readWhileParsing,
  "A script that a frame's parser finds runs in the empty context",
);

empty_context_test((t) => {
  const frame = append(t, "iframe", {
    sandbox: "allow-scripts",
    srcdoc: `<script>parent.postMessage("text", "*")</script>`,
  });
  return readIn((callback) =>
    addEventListener("message", ({ source }) => source === frame.contentWindow && callback()),
  );
}, "A message from a frame of another origin runs in the empty context");

/** The page reaches these windows through their own scripts alone, and through no property of their elements. */
function window_test(label, insert) {
  propagation_test(async (t) => {
    const name = `window ${Math.random()}`;
    const element = elsewhere(() => insert(t, `resources/announces.html?${encodeURIComponent(name)}`));
    await readOn(element, "load");
    await new self[name].Promise(later);
    return read();
  }, `Code after awaiting a promise of ${label} runs in the context of the await`);
}

window_test("an object's window", (t, data) => append(t, "object", { type: "text/html", data }));
window_test("an embed's window", (t, src) => append(t, "embed", { type: "text/html", src }));
window_test("a frame element's window", (t, src) => append(t, "frame", { src }));
window_test("an iframe in a shadow root", (t, src) =>
  append(t, "div")
    .attachShadow({ mode: "closed" })
    .appendChild(create(t, "iframe", { src })),
);
