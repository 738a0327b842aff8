// META: title=FileReader
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global elsewhere, needs, propagation_test, readOn, readOnHandler */
"use strict";

function newReader() {
  needs("FileReader");
  return elsewhere(() => new FileReader());
}

const blob = () => new Blob(["text"]);

for (const method of ["readAsText", "readAsArrayBuffer", "readAsDataURL", "readAsBinaryString"]) {
  propagation_test(() => {
    const reader = newReader();
    const reads = [readOn(reader, "loadstart", "load", "loadend"), readOnHandler(reader, "load")];
    reader[method](blob());
    return Promise.all(reads);
  }, `The events of ${method}() run in the context of the call`);
}

propagation_test(() => {
  const reader = newReader();
  const reads = readOn(reader, "abort", "loadend");
  elsewhere(() => reader.readAsText(blob()));
  reader.abort();
  return reads;
}, "abort() dispatches synchronously, so its events run in its caller's context");

propagation_test(async () => {
  const reader = newReader();
  elsewhere(() => reader.readAsText(blob()));
  await readOn(reader, "loadend");
  reader.readAsText(blob());
  return readOn(reader, "load");
}, "A reader that is used again takes the context of the new read");

propagation_test(() => {
  const reader = newReader();
  reader.readAsText(blob());
  assert_throws_dom("InvalidStateError", () => elsewhere(() => reader.readAsText(blob())));
  return readOn(reader, "load");
}, "A second read that throws does not change the context");
