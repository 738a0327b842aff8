// META: title=Link and style loads
// META: script=../resources/helpers.js
// META: script=../resources/loads.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#424-466---link-elements-of-various-types
/* global append, assert_context, create, elsewhere, load_tests, nextTask, propagation_test, readOn, resource,
   within */
"use strict";

const url = () => resource("style.css");

load_tests({ tag: "link", attribute: "href", fixed: { rel: "stylesheet" }, url });

propagation_test(
  (t) => readOn(append(t, "link", { rel: "stylesheet", href: resource("missing") }), "error"),
  "error runs in the context of the insertion",
);

propagation_test(
  (t) => readOn(append(t, "link", { rel: "preload", as: "style", href: url() }), "load"),
  "A preload ends in the context of the insertion",
);

propagation_test((t) => {
  const link = elsewhere(() => append(t, "link", { href: url() }));
  link.rel = "stylesheet";
  return readOn(link, "load");
}, "A load that the rel setter starts ends in the context of that call");

propagation_test(
  (t) => readOn(append(t, "style", { textContent: `@import "${url()}";` }), "load"),
  "A style element loads in the context of the insertion",
);

propagation_test(async (t) => {
  const link = elsewhere(() => append(t, "link", { rel: "stylesheet", href: url() }));
  await readOn(link, "load");
  link.href = url();
  return readOn(link, "load");
}, "A style sheet that is changed loads in the context of the href setter");

promise_test(async (t) => {
  const link = create(t, "link", { rel: "stylesheet" });
  link.setAttribute("href", url());
  await nextTask();
  within("A", () => document.head.append(link));
  assert_context(await readOn(link, "load"), "A");
}, "A link that was set up in the empty context loads in the context of a later insertion");

propagation_test(async (t) => {
  const link = elsewhere(() => append(t, "link", { rel: "stylesheet", href: url() }));
  await readOn(link, "load");
  elsewhere(() => link.remove());
  document.head.append(link);
  return readOn(link, "load");
}, "A link that is inserted again loads in the context of that insertion");

propagation_test(async (t) => {
  const style = elsewhere(() => append(t, "style"));
  await readOn(style, "load");
  style.textContent = `@import "${url()}";`;
  return readOn(style, "load");
}, "A style element loads in the context that changed its text");
