import { once } from "node:events";
import { describe, it } from "node:test";
import { Worker } from "node:worker_threads";
import { bundle } from "../support/bundle.js";
import { startWorker } from "../support/workerd.js";
import { assertExact, EXACTNESS, INSTALLATIONS } from "./exactness-source.js";

const inNode = await bundle(
  {
    source: `${EXACTNESS}
      const { parentPort, workerData } = require("node:worker_threads");
      check(workerData).then((result) => parentPort.postMessage(result));`,
  },
  { format: "cjs", platform: "node" },
);
const inWorkerd = `${EXACTNESS} export default { fetch: async (request) => Response.json(await check(await request.json())) };`;

// Most of the time goes in waiting for timers.
describe(
  "compiled samples and random programs read their own values, in the engine's order of jobs",
  { concurrency: true },
  () => {
    for (const [title, options] of Object.entries(INSTALLATIONS)) {
      it(`in Node, ${title}`, async () => {
        const [result] = await once(new Worker(inNode, { eval: true, workerData: options }), "message");
        assertExact(result, options);
      });

      it(`in workerd, ${title}`, async (t) => {
        const worker = await startWorker(
          { source: inWorkerd },
          { flags: options.backing === "engine" ? ["nodejs_compat"] : [] },
        );
        t.after(() => worker.dispose());
        const response = await worker.dispatchFetch("http://localhost/", {
          method: "POST",
          body: JSON.stringify(options),
        });
        assertExact(await response.json(), options);
      });
    }
  },
);
