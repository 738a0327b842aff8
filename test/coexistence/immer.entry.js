import { errors, expectReads, offer, own, sleep, until } from "./harness.js";
import { assert } from "chai";
import { freeze, produce } from "immer";

const store = (request) =>
  produce({}, (draft) => {
    draft.job = { request };
  });

/** Whether the rejection of a promise that `use` has seen is reported. */
async function isReportedAfter(use) {
  use(Promise.reject("the stored one"));
  await sleep();
  Promise.reject("the last one");
  await until(() => errors.includes("the last one"));
  return errors.splice(0).includes("the stored one");
}

offer({
  "a frozen state holds a promise, which every task can await": () => {
    const state = store(sleep(5).then(() => "value"));
    assert.isFrozen(state.job);
    return expectReads(own("await then frozen"), async (read) => {
      const frozen = Object.freeze(sleep(1));
      const values = await Promise.all([
        (async () => [await state.job.request, read("await")][0])(),
        state.job.request.then((value) => (read("then"), value)),
      ]);
      assert.deepEqual(values, ["value", "value"]);
      await frozen;
      read("frozen");
    });
  },

  async "limit: immer reads a promise's constructor, so its rejection is not reported"() {
    assert.isTrue(await isReportedAfter(() => {}), "with no immer");
    assert.isFalse(await isReportedAfter(store), "in produce");
    assert.isFalse(await isReportedAfter((request) => freeze({ request }, true)), "in a deep freeze");
  },

  async "a bare then() beside the stored promise reports it"() {
    assert.isTrue(await isReportedAfter((request) => (request.then(), store(request))));
  },
});
