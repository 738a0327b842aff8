import { expectReads, offer, own } from "./harness.js";
import { thenableCases, wrap } from "./thenables.js";
import Bluebird from "bluebird";
import { assert } from "chai";

function defer() {
  let resolve;
  return { promise: new Bluebird((settle) => (resolve = settle)), resolve };
}

offer({
  ...thenableCases(defer, () => {
    const { then } = Bluebird.prototype;
    Bluebird.prototype.then = function (...handlers) {
      return then.apply(this, handlers.map(wrap));
    };
  }),

  "with the recipe, its helpers work and keep tasks apart": () =>
    expectReads(own("delay mapper map catch"), async (read, id) => {
      await Bluebird.delay(id % 3);
      read("delay");
      const mapper = wrap(async (value) => (read("mapper"), value * id));
      assert.deepEqual(await Bluebird.map([1, 2, 3], mapper, { concurrency: 2 }), [id, 2 * id, 3 * id]);
      read("map");
      assert.equal(await Bluebird.reject(new Error("no")).catch(({ message }) => (read("catch"), message)), "no");
    }),
});
