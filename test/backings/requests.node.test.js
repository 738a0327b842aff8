import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { startServer } from "../support/server.js";
import { sleep } from "../support/sleep.js";
import { startWorker } from "../support/workerd.js";
import { STACKS_SETUP, WORKERD_SETUPS } from "./workerd-setups.js";

const REQUESTS = 1000;

const backend = await startServer(async ({ url }) => (await sleep(10), url.slice(1)));
after(backend.close);

const setups = [
  ...WORKERD_SETUPS,
  STACKS_SETUP,
  {
    ...WORKERD_SETUPS[0],
    title: "with no flag and a compatibility date that has no WeakRef",
    compatibilityDate: "2024-11-01",
  },
];

describe("in workerd, 1,000 overlapping requests each read their own id alone", () => {
  for (const { title, flags, backing, load, compatibilityDate } of setups) {
    it(title, { timeout: 180_000 }, async (t) => {
      const source = `
        import { overlappingWorker } from "./test/backings/requests.worker.js";
        export default overlappingWorker(${load}, ${REQUESTS});`;
      let warnings = "";
      const handleRuntimeStdio = (...streams) =>
        streams.forEach((stream) => stream.on("data", (text) => (warnings += text)));
      const worker = await startWorker(
        { source },
        { flags, handleRuntimeStdio, ...(compatibilityDate && { compatibilityDate }) },
      );
      t.after(() => worker.dispose());
      const ask = (path) => worker.dispatchFetch(`http://localhost/${path}?backend=http://127.0.0.1:${backend.port}`);
      assert.equal(await (await ask("backing")).text(), backing);

      const ids = Array.from({ length: REQUESTS }, (_, index) => String(index));
      const answers = await Promise.all(ids.map(async (id) => (await ask(id)).text()));
      const faults = answers.filter((answer, id) => answer !== JSON.stringify({ echo: ids[id], reads: [ids[id]] }));
      assert.deepEqual(faults.slice(0, 3), []);
      assert.deepEqual(await (await ask("0")).json(), { echo: "0", reads: ["0"] });
      assert.equal(warnings.slice(0, 300), "");
    });
  }
});
