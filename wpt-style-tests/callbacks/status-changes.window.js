// META: title=watchAvailability
// META: script=../resources/helpers.js
// META: script=../resources/media.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#status-change-listener-callbacks
/* global append, elsewhere, needs, propagation_test, read, silenceURL */
"use strict";

propagation_test((t) => {
  needs("HTMLMediaElement.prototype.remote");
  const { remote } = elsewhere(() => append(t, "audio", { src: silenceURL() }));
  return new Promise((resolve, reject) => remote.watchAvailability(() => resolve(read())).catch(reject)).catch(
    (error) => {
      assert_implements_optional(error.name !== "NotSupportedError", "availability cannot be monitored");
      throw error;
    },
  );
}, "watchAvailability() runs its callback in the context of the call");
