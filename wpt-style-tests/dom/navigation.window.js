// META: title=The Navigation API
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#72-74-75---navigation-and-session-history-and-related-apis
/* global EMPTY, assert_context, deferred, fulfilledLater, later, needs, read, readOn, readOnHandler, within */
"use strict";

let count = 0;

/** Navigates to a new fragment in context A, and intercepts that with `options`. */
function navigate(options) {
  navigation.addEventListener("navigate", (event) => event.intercept(options), { once: true });
  const { committed, finished } = within("A", () => navigation.navigate(`#${count++}`, { history: "replace" }));
  return Promise.allSettled([committed, finished]);
}

promise_test(async () => {
  needs("navigation");
  const reads = readOn(navigation, "navigate", "currententrychange");
  let inHandler;
  await navigate({ handler: () => void (inHandler = read()) });
  assert_context([await reads, inHandler], "A");
}, "The synchronous events and the handler run in the context of navigate()");

for (const [type, settle] of [
  ["navigatesuccess", "resolve"],
  ["navigateerror", "reject"],
]) {
  promise_test(async () => {
    needs("navigation");
    const gate = deferred();
    const reads = Promise.all([readOn(navigation, type), readOnHandler(navigation, type)]);
    later(gate[settle]);
    await navigate({ handler: () => gate.promise });
    assert_context(await reads, EMPTY);
  }, `${type} runs in the empty context, not in the one that settles the handler's promise`);
}

promise_test(async () => {
  needs("navigation", "NavigationPrecommitController");
  const committed = readOn(navigation, "currententrychange");
  let inHandler;
  await navigate({ precommitHandler: () => fulfilledLater(), handler: () => void (inHandler = read()) });
  assert_equals(inHandler, "A");
  assert_in_array((await committed).currententrychange, [EMPTY, "A"]);
}, "A handler runs in the context of its navigation, not in the one that lets it commit");
