// META: title=A timer with a string
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#schedulers
/* global propagation_test, readIn */
"use strict";

propagation_test(() => {
  const name = `callback ${Math.random()}`;
  return readIn((callback) => {
    self[name] = callback;
    setTimeout(`self["${name}"]()`, 0);
  });
}, "setTimeout() evaluates a string in the context of the call");
