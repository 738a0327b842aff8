// META: title=FinalizationRegistry
// META: script=/common/gc.js
// META: script=../resources/helpers.js
// META: timeout=long

// https://tc39.es/proposal-async-context/#sec-finalization-registry-cleanup-callback
/* global elsewhere, needs, nextTask, propagation_test, read, within */
"use strict";

propagation_test(async () => {
  needs("FinalizationRegistry");
  let result;
  const registry = new FinalizationRegistry(() => (result = { cleanup: read() }));
  // An engine may never collect a given object, so each round offers more.
  for (let round = 0; round < 20 && !result; round++) {
    elsewhere(() => Array.from({ length: 100 }, () => registry.register({}, "held")));
    await nextTask();
    await elsewhere(garbageCollect);
    await nextTask();
  }
  assert_implements_optional(result, "the engine ran no cleanup callback");
  return result;
}, "A cleanup callback runs in the context of the registry's constructor, not that of register()");

test(() => {
  needs("FinalizationRegistry");
  class Subclass extends FinalizationRegistry {}
  within("A", () => {
    assert_true(new Subclass(() => {}) instanceof Subclass);
    assert_equals(new FinalizationRegistry(() => {}).constructor, FinalizationRegistry);
    assert_throws_js(TypeError, () => new FinalizationRegistry({}));
    assert_throws_js(TypeError, () => FinalizationRegistry(() => {}));
  });
}, "The constructor is otherwise unchanged");
