// Loaded before a sample, in the sample's own runtime. It reports to `globalThis.__send`, which the runtime supplies.
import { assert } from "chai";

const send = globalThis.__send;
const fail = (error) => send({ failed: `${error}\n${error?.stack ?? ""}` });

function check(line, assertion) {
  try {
    assertion();
    send({ reached: line });
  } catch (error) {
    send({ failed: `line ${line}: ${error.message}` });
  }
}

globalThis.__sample = {
  equal(line, actual, expected) {
    const shown = actual.length === 1 && expected.length === 1 ? [actual[0], expected[0]] : [actual, expected];
    check(line, () => assert.deepEqual(...shown));
    return actual[0];
  },
  threw: (line, [name, message], error) =>
    check(line, () => {
      assert.equal(error?.name, name, "the error's name");
      assert.include(error.message, message);
    }),
  ended: () => send({ ended: true }),
};

// The sample's own listeners run after this one, and may say that they have dealt with the rejection.
globalThis.addEventListener?.("unhandledrejection", (event) =>
  setTimeout(() => event.defaultPrevented || fail(event.reason)),
);
// Capturing, which workerd refuses, also catches a script that fails to load.
globalThis.addEventListener?.(
  "error",
  (event) => {
    if (event.message || event.target.localName === "script") fail(event.error ?? event.message ?? event.target.src);
  },
  "document" in globalThis,
);
