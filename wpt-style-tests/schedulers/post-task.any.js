// META: title=scheduler.postTask and scheduler.yield
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#schedulers
/* global elsewhere, needs, propagation_test, read */
"use strict";

propagation_test(() => {
  needs("scheduler.postTask");
  const options = [{}, { priority: "background" }, { priority: "user-blocking" }, { delay: 5 }];
  return Promise.all(options.map((each) => scheduler.postTask(read, each)));
}, "postTask() runs its callback in the context of the call, at any priority or delay");

propagation_test(() => {
  needs("scheduler.postTask");
  const controller = elsewhere(() => new TaskController({ priority: "background" }));
  const result = scheduler.postTask(read, { signal: controller.signal });
  elsewhere(() => controller.setPriority("user-blocking"));
  return result;
}, "A change of priority does not change a task's context");

propagation_test(async () => {
  needs("scheduler.yield");
  await scheduler.yield();
  return read();
}, "Code after await scheduler.yield() runs in the context of the await");
