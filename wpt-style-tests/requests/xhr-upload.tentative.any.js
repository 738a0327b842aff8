// META: title=The upload of an XMLHttpRequest (tentative)
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global needs, propagation_test, readOn, readOnHandler, resource */
"use strict";

// The upload is another object than the one that send() is called on, and the proposal does not say which rule it follows.
propagation_test(() => {
  needs("XMLHttpRequest");
  const request = new XMLHttpRequest();
  request.open("POST", resource("text.txt"));
  const { upload } = request;
  const reads = [readOn(upload, "loadstart", "progress", "load", "loadend"), readOnHandler(upload, "load")];
  request.send("body");
  return Promise.all(reads);
}, "The events of the upload run in the context of send()");
