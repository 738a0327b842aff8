import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { install } from "async-context-polyfill/install";
import { compareWithBareEngine, EXACT } from "../support/programs/compare.js";
import { programsModule } from "../support/programs/generate.js";
import { startWorker } from "../support/workerd.js";
import { WORKERD_SETUPS } from "./workerd-setups.js";

async function inNode(options, seed) {
  const { default: programs } = await import(`data:text/javascript,${encodeURIComponent(programsModule({ seed }))}`);
  let installation;
  try {
    return await compareWithBareEngine(programs, () => (installation = install(options)).AsyncContext);
  } finally {
    installation?.uninstall();
  }
}

describe("300 random programs read their own values, in the engine's order of jobs", () => {
  for (const seed of [1, 2, 3]) {
    it(`in Node, patched, seed ${seed}`, async () =>
      assert.deepEqual(await inNode({ backing: "patched" }, seed), EXACT));
  }

  it("in Node, on the engine's storage", async () => assert.deepEqual(await inNode({ backing: "engine" }, 1), EXACT));

  for (const { title, flags, load } of WORKERD_SETUPS) {
    it(`in workerd, ${title}`, async (t) => {
      const source = `
        import { compareWithBareEngine } from "./test/support/programs/compare.js";
        ${programsModule().replace("export default", "const programs =")}
        export default { fetch: async () => Response.json(await compareWithBareEngine(programs, async () => ${load})) };`;
      const worker = await startWorker({ source }, { flags });
      t.after(() => worker.dispose());
      assert.deepEqual(await (await worker.dispatchFetch("http://localhost/")).json(), EXACT);
    });
  }
});

describe("with a depth too small for them, random programs lose values but never read another task's", () => {
  for (const options of [{ awaitDepth: 0 }, { awaitDepth: 1 }, { awaitDepth: 2 }, { disable: ["await"] }]) {
    it(JSON.stringify(options), async () => {
      const { lost, wrong, sameOrder } = await inNode({ backing: "patched", ...options }, 4);
      assert.deepEqual({ someLost: lost > 0, wrong, sameOrder }, { someLost: true, wrong: 0, sameOrder: true });
    });
  }
});
