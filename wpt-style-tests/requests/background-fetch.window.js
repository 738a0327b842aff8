// META: title=Background fetch
// META: script=../resources/helpers.js
// META: timeout=long

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global assert_context, needs, nextTask, readOn, resource, within */
"use strict";

promise_test(async (t) => {
  needs("BackgroundFetchManager");
  const registration = await navigator.serviceWorker.register("../resources/script.js", { scope: resource("unused") });
  t.add_cleanup(() => registration.unregister());
  while (!registration.active) await nextTask();
  const download = await within("A", () =>
    registration.backgroundFetch.fetch("download", resource("text.txt", "trickle(d0.2)")),
  );
  assert_context(await readOn(download, "progress"), "A");
}, "progress of a background fetch runs in the context of fetch()");
