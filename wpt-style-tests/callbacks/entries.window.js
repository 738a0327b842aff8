// META: title=File and directory entries
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#async-completion-callbacks
/* global elsewhere, propagation_test, readIn */
"use strict";

/** A directory with one file in it. Outside Chromium's sandboxed file system, entries come only from a user's drop. */
function directory() {
  assert_implements_optional(self.webkitRequestFileSystem, "an entry needs a real file drop");
  return elsewhere(
    () =>
      new Promise((resolve, reject) => {
        const addFile = ({ root }) => root.getFile("file", { create: true }, (file) => resolve({ root, file }), reject);
        self.webkitRequestFileSystem(self.TEMPORARY, 1024, addFile, reject);
      }),
  );
}

const calls = {
  "getParent() runs its callback": ({ file }, callback) => file.getParent(callback),
  "file() runs its callback": ({ file }, callback) => file.file(callback),
  "getFile() runs its callback": ({ root }, callback) => root.getFile("file", {}, callback),
  "getDirectory() runs its error callback": ({ root }, callback) =>
    root.getDirectory("missing", {}, undefined, callback),
  "readEntries() runs its callback": ({ root }, callback) => elsewhere(() => root.createReader()).readEntries(callback),
};

for (const [what, call] of Object.entries(calls)) {
  propagation_test(async () => {
    const entries = await directory();
    return readIn((callback) => call(entries, callback));
  }, `${what} in the context of the call`);
}
