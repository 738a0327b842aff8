import { expectReads, OTHERS, own } from "./harness.js";
import { assert } from "chai";

const wrap = (handler) => (typeof handler == "function" ? AsyncContext.Snapshot.wrap(handler) : handler);

/** Imported late, for it installs the polyfill, and the library may have to come first. */
export const patchThenable = async (...args) =>
  (await import("async-context-polyfill/thenables")).patchThenable(...args);

/**
 * The cases of a promise library. `defer()` gives `{ promise, resolve }`, and `patch()` calls `patchThenable`
 * on the library. All tasks wait for one promise, which the last of them resolves.
 */
export function thenableCases(defer, patch) {
  function waitTogether(expected) {
    const { promise, resolve } = defer();
    let waiting = 0;
    return expectReads(expected, async (read) => {
      const turn = ++waiting;
      setTimeout(() => turn == waiting && resolve("value"));
      const values = await Promise.all([
        (async () => [await promise, read("await")][0])(),
        (async () => [await Promise.resolve(promise), read("adopted")][0])(),
        promise.then((value) => (read("then"), value)),
        promise.then(wrap((value) => (read("wrapped"), value))),
      ]);
      assert.deepEqual(values, Array(4).fill("value"));
    });
  }

  return {
    "limit: an await or a then of its promise gets the resolver's value, unless adopted or wrapped": () =>
      waitTogether({ ...own("adopted wrapped"), await: OTHERS, then: OTHERS }),

    async "with patchThenable, both keep their own"() {
      await patch();
      return waitTogether(own("adopted wrapped await then"));
    },
  };
}
