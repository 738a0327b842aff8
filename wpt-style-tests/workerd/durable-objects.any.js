// META: title=workerd: Durable Objects
// META: script=../resources/helpers.js

// workerd's own APIs, under the proposal's general rules: https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#general-approach-to-web-api-semantics-with-asynccontext
/* global assert_context, elsewhere, empty_context_test, propagation_test, read, readIn, within, workerd */
"use strict";

/** Runs `start(state)` in contexts A and B at once inside the object, and asserts that each reads its own. */
function object_test(start, name) {
  promise_test(async () => {
    const names = ["A", "B"];
    const results = await workerd.inDurableObject((state) =>
      Promise.all(names.map((each) => within(each, () => start(state)))),
    );
    names.forEach((each, i) => assert_context(results[i], each));
  }, name);
}

empty_context_test(
  () => workerd.inDurableObject(() => read()),
  "A call into an object starts in the empty context, although the isolate is the same",
);

propagation_test(async () => {
  await workerd.inDurableObject(() => elsewhere(() => scheduler.wait(1)));
  return read();
}, "Code after awaiting an object runs in the context of the await");

object_test(async ({ storage }) => {
  await storage.put("key", "value");
  return [read(), await storage.get("key").then(read), read()];
}, "Code after a storage operation keeps its context");

object_test(
  (state) => state.blockConcurrencyWhile(async () => [read(), await scheduler.wait(1).then(read), read()]),
  "blockConcurrencyWhile() runs its callback in the context of the call",
);

object_test(
  ({ storage }) =>
    storage.transaction(async (transaction) => [read(), await transaction.get("key").then(read), read()]),
  "storage.transaction() runs its callback in the context of the call",
);

object_test(
  () => readIn((callback) => setTimeout(callback, 1)),
  "A timer in an object runs in the context of the call",
);
