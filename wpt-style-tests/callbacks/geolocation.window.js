// META: title=Geolocation
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#async-completion-callbacks
/* global needs, propagation_test, readIn */
"use strict";

// With no time allowed, the request fails before any location service is asked.
for (const method of ["getCurrentPosition", "watchPosition"]) {
  propagation_test((t) => {
    needs("navigator.geolocation");
    return readIn((callback) => {
      const id = navigator.geolocation[method](callback, callback, { timeout: 0 });
      t.add_cleanup(() => navigator.geolocation.clearWatch(id));
    });
  }, `${method}() runs its callback in the context of the call`);
}
