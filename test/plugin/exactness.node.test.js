import assert from "node:assert/strict";
import { once } from "node:events";
import { describe, it } from "node:test";
import { Worker } from "node:worker_threads";
import { BROWSERS } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { programsModule } from "../support/programs/generate.js";
import { startWorker } from "../support/workerd.js";
import { DISPOSAL_SAMPLES, SAMPLES, samplesScript } from "./samples.js";
import { compile, pageWith, visit } from "./support.js";

const both = (plain) => ({ plain, compiled: compile(plain) });
const scripts = {
  samples: both(samplesScript(SAMPLES)),
  disposal: both(samplesScript(DISPOSAL_SAMPLES)),
  programs: both(programsModule({ extended: true }).replace("export default", "result =")),
  uncompiledPrograms: programsModule({ seed: 2, count: 100 }).replace("export default", "result ="),
};

const TRACKERS = {
  "tracker on": "{ backing: 'patched' }",
  "tracker off": "{ backing: 'patched', disable: ['await'] }",
};

/** A module in which `check()` gives the result under an installation with `options`. */
const source = (options, ending) => `
  import { install } from "async-context-polyfill/install";
  import { checkExactness, prepare } from "./test/plugin/exactness.js";
  const code = prepare(${JSON.stringify(scripts)});
  const check = () => checkExactness(code, async () => install(${options}), !(${options}).disable);
  ${ending}`;

function assertExact(t, { reads, hasUsing, ...result }, backing) {
  assert.deepEqual(result, { backing, lost: 0, wrong: 0, sameOrder: true, faults: [] });
  assert.ok(reads > 10_000);
  t.diagnostic(`${reads} reads; using ${hasUsing ? "compared with the engine's" : "absent from the engine"}`);
}

describe("compiled samples and random programs read their own values, in the engine's order of jobs", () => {
  for (const [title, options] of Object.entries({ ...TRACKERS, "engine backing": "{}" })) {
    const backing = title in TRACKERS ? "patched" : "engine";

    it(`in Node, ${title}`, async (t) => {
      const ending = `check().then((result) => require("node:worker_threads").parentPort.postMessage(result));`;
      const script = await bundle({ source: source(options, ending) }, { format: "cjs", platform: "node" });
      assertExact(t, (await once(new Worker(script, { eval: true }), "message"))[0], backing);
    });

    it(`in workerd, ${title}`, async (t) => {
      const ending = "export default { fetch: async () => Response.json(await check()) };";
      const flags = backing === "engine" ? ["nodejs_compat"] : [];
      const worker = await startWorker({ source: source(options, ending) }, { flags });
      t.after(() => worker.dispose());
      assertExact(t, await (await worker.dispatchFetch("http://localhost/")).json(), backing);
    });
  }

  for (const name of BROWSERS) {
    for (const [title, options] of Object.entries(TRACKERS)) {
      it(`in ${name}, ${title}`, async (t) => {
        const script = await bundle({ source: source(options, "report(await check());") });
        const files = { "/page": pageWith("/page.js"), "/page.js": script };
        const [result] = await visit(name, ["/page"], (path) => files[path]);
        assertExact(t, result, "patched");
        if (name === "chromium") assert.ok(result.hasUsing, "its own `using` is the reference");
      });
    }
  }
});
