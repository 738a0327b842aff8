// META: title=Notification
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global needs, propagation_test, readOn */
"use strict";

propagation_test(() => {
  needs("Notification");
  const notification = new Notification("title");
  // Which of the two comes depends on the permission.
  return Promise.race([readOn(notification, "show"), readOn(notification, "error")]).finally(() =>
    notification.close(),
  );
}, "show or error runs in the context of the constructor");
