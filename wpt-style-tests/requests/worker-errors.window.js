// META: title=Errors of workers
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#1024-10263-10264---workers
/* global empty_context_test, needs, propagation_test, readOn, resource */
"use strict";

for (const name of ["Worker", "SharedWorker"]) {
  propagation_test(() => {
    needs(name);
    return readOn(new self[name](resource("missing")), "error");
  }, `error of a ${name} that fails to load runs in the context of the constructor`);
}

empty_context_test(() => {
  const worker = new Worker(resource("throws.js"));
  worker.onerror = (event) => event.preventDefault();
  return readOn(worker, "error");
}, "An error that a worker's script throws runs in the empty context");
