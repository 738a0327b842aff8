// META: title=error events on the global object
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#81---scripting
/* global elsewhere, empty_context_test, isBrowser, needs, nextTask, propagation_test, read, readIn, unlessSilent */
"use strict";

setup({ allow_uncaught_exception: true });

/** Gives `cause` a function that throws, and resolves with the context of the resulting event. */
function readOnError(t, cause) {
  needs("ErrorEvent", "addEventListener", "reportError");
  const error = new Error("expected");
  const result = readIn((callback) => {
    const listener = (event) => {
      if (event.error !== error) return;
      event.preventDefault();
      callback();
    };
    elsewhere(() => self.addEventListener("error", listener));
    t.add_cleanup(() => self.removeEventListener("error", listener));
    const fail = () => {
      throw error;
    };
    try {
      cause(fail, error);
    } catch (thrown) {
      // workerd passes a listener's exception on to the dispatcher.
      if (isBrowser || thrown !== error) throw thrown;
    }
  });
  // While one error is being reported no other is, so the next test must wait for a new task.
  return unlessSilent(result, "the runtime does not report this exception as an event").finally(nextTask);
}

empty_context_test(
  (t) => readOnError(t, (fail) => setTimeout(fail, 0)),
  "An exception from a timer is reported in the empty context",
);

empty_context_test(
  (t) => readOnError(t, (fail) => queueMicrotask(fail)),
  "An exception from a microtask is reported in the empty context",
);

empty_context_test(
  (t) => readOnError(t, (_, error) => reportError(error)),
  "reportError() reports in the empty context, although it is synchronous",
);

function dispatchTo(...listeners) {
  const target = new EventTarget();
  for (const listener of listeners) target.addEventListener("ping", listener);
  target.dispatchEvent(new Event("ping"));
}

empty_context_test(
  (t) => readOnError(t, (fail) => dispatchTo(fail)),
  "An exception from a listener is reported in the empty context",
);

propagation_test(async (t) => {
  let next;
  await readOnError(t, (fail) => dispatchTo(fail, () => (next = read())));
  return next;
}, "After an exception from a listener is reported, the next listener has the dispatcher's context");
