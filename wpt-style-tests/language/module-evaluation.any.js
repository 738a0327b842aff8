// META: title=Module evaluation
// META: script=../resources/helpers.js

// https://tc39.es/proposal-async-context/#sec-source-text-module-record-execute-module
/* global EMPTY, assert_context, propagation_test, read, within */
"use strict";

promise_test(async () => {
  const { reads } = await within("A", () => import("./resources/importer.module.js"));
  assert_context(reads, EMPTY);
}, "A module and its dependency are evaluated in the empty context, not that of import()");

promise_test(async () => {
  const load = () => import("./resources/top-level-await.module.js");
  const [{ reads }] = await Promise.all([within("A", load), within("B", load)]);
  assert_context(reads, EMPTY);
}, "A module with top-level await is evaluated in the empty context, whichever import() comes first");

propagation_test(async () => {
  const { readLater } = await import("./resources/dependency.module.js");
  return [read(), await readLater()];
}, "Code after await import(), and a function of the module, run in the caller's context");

promise_test(async () => {
  assert_equals(await within("A", () => import("./resources/throws.module.js").catch(read)), "A");
}, "The handler of a failed import() runs in the context of its catch()");
