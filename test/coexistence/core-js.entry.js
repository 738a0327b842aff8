import { DEFAULT, expectReads, libraryIsFirst, offer, OWN, own, sleep } from "./harness.js";
import "core-js-bundle";
import { assert } from "chai";

offer({
  "core-js accepts the engine's Promise"() {
    assert.instanceOf((async () => {})(), Promise);
    assert.strictEqual(Promise.resolve().constructor, Promise);
  },

  "its promise and iterator helpers work, and keep tasks apart": () =>
    expectReads(own("try fromAsync map any"), async (read, id) => {
      const passing = (place) => (value) => (read(place), value);
      assert.equal(await Promise.try(passing("try"), id), id);
      assert.deepEqual(await Array.fromAsync([sleep(id % 3), id], passing("fromAsync")), [undefined, id]);
      const mapped = globalThis.AsyncIterator.from([id, id]).map(passing("map"));
      assert.deepEqual(await mapped.toArray(), [id, id]);
      assert.equal(await Promise.any([Promise.reject(new Error()), id]).then(passing("any")), id);
    }),

  "its setImmediate is followed only if it is there when the polyfill loads": () =>
    expectReads({ callback: libraryIsFirst ? OWN : DEFAULT, await: OWN }, async (read) => {
      await new Promise((resolve) => setImmediate(() => resolve(read("callback"))));
      read("await");
    }),
});
