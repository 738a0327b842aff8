import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { SETUPS, startProbes } from "./sweep.js";

const OVERLAP = 4;
const CROWD = 8;

/** What the patches of workerd's own APIs carry. The first row runs before any other request has reached the worker. */
const isPatched = ({ api }) => /^RPC|^Durable Objects: callbacks/.test(api);

for (const [runtime, options] of Object.entries(SETUPS)) {
  const probes = await startProbes(options);
  const first = await probes.run(0, OVERLAP);
  const rows = await probes.list();

  await describe(`in ${runtime}`, () => {
    it("the first requests of a cold worker keep their contexts across RPC", () => {
      assert.deepEqual([rows[0].member, first], ["await", "context"]);
    });

    for (const [index, { api, member, expected }] of rows.entries()) {
      it(`${api}: ${member} reads ${expected == "context" ? "its own context" : "the default"}`, async () => {
        assert.equal(await probes.run(index, OVERLAP), expected);
      });
    }

    it("hundreds of requests that use RPC and Durable Objects in every way at once stay apart", async () => {
      const patched = [...rows.entries()].filter(([, row]) => isPatched(row));
      const results = await Promise.all(
        patched.map(async ([index, { member }]) => [member, await probes.run(index, CROWD)]),
      );
      assert.ok(patched.length * CROWD >= 200);
      assert.deepEqual(
        results,
        patched.map(([, { member, expected }]) => [member, expected]),
      );
    });
  });
  await probes.close();
}
