// META: title=workerd: waitUntil and scheduler.wait
// META: script=../resources/helpers.js

// workerd's own APIs, under the proposal's general rules: https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#general-approach-to-web-api-semantics-with-asynccontext
/* global elsewhere, propagation_test, read, resource, workerd */
"use strict";

propagation_test(async () => {
  await scheduler.wait(2);
  return [read(), await elsewhere(() => scheduler.wait(1)).then(read)];
}, "Code after scheduler.wait() runs in the context of the await or the then()");

propagation_test(() => {
  const work = (async () => {
    await scheduler.wait(1);
    await (await fetch(resource("text.txt"))).text();
    return read();
  })();
  elsewhere(() => workerd.ctx.waitUntil(work));
  return work;
}, "Work that is given to waitUntil() keeps its own context");
