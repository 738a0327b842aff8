// META: title=PerformanceObserver
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#observers
/* global empty_context_test, needs, readIn, unlessSilent */
"use strict";

empty_context_test((t) => {
  needs("PerformanceObserver.supportedEntryTypes");
  assert_implements_optional(PerformanceObserver.supportedEntryTypes.includes("mark"), "marks cannot be observed");
  const result = readIn((callback) => {
    const observer = new PerformanceObserver(callback);
    t.add_cleanup(() => observer.disconnect());
    observer.observe({ type: "mark" });
    performance.mark("mark");
  });
  return unlessSilent(result, "observers are never called");
}, "A PerformanceObserver runs in the empty context");
