// META: title=Frame, object and embed loads
// META: script=../resources/helpers.js
// META: script=../resources/loads.js
// META: timeout=long

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#485---the-iframe-element
/* global append, elsewhere, empty_context_test, load_tests, nextTask, propagation_test, readOn, resource */
"use strict";

const url = () => resource("page.html");

load_tests({ tag: "iframe", url });

propagation_test((t) => {
  const frame = elsewhere(() => append(t, "iframe"));
  frame.srcdoc = "text";
  return readOn(frame, "load");
}, "A load that the srcdoc setter starts ends in the context of that call");

empty_context_test(async (t) => {
  const frame = append(t, "iframe", { src: url() });
  await readOn(frame, "load");
  await nextTask();
  frame.contentWindow.location.replace(url());
  return readOn(frame, "load");
}, "A navigation from inside the frame loads in the empty context: the first load's was released");

for (const [tag, attribute] of [
  ["object", "data"],
  ["embed", "src"],
]) {
  propagation_test(
    (t) => readOn(append(t, tag, { type: "text/html", [attribute]: url() }), "load"),
    `An ${tag} element loads in the context of the insertion`,
  );
}

propagation_test(async (t) => {
  const frame = append(t, "iframe", { sandbox: "", src: url() });
  return readOn(frame, "load");
}, "An iframe of another origin loads in the context of the insertion");
