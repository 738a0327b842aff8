/** The debug entry adds jobs and reactions of its own. The tracker's random programs show that they change no read. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { programsModule } from "../../support/programs/generate.js";
import { startWorker } from "../../support/workerd.js";

async function runWith(options, isDebugged) {
  const source = `
    import { install } from "async-context-polyfill/install";
    import { runPrograms } from "./test/support/programs/run.js";
    ${programsModule({ count: 60 }).replace("export default", "const programs =")}
    const warnings = [];
    console.warn = (text) => warnings.push(text);
    const { Variable } = install(${JSON.stringify(options)}).AsyncContext;
    ${isDebugged ? 'await import("async-context-polyfill/debug");' : ""}
    export default { fetch: async () => Response.json({ ...(await runPrograms(programs, Variable)), warnings }) };`;
  const worker = await startWorker({ source });
  try {
    return await (await worker.dispatchFetch("http://localhost/")).json();
  } finally {
    await worker.dispose();
  }
}

for (const options of [{}, { preserve: "stacks" }, { awaitDepth: 1 }]) {
  test(`random programs read the same values in the same order, with ${JSON.stringify(options)}`, async () => {
    const [without, debugged] = await Promise.all([runWith(options, false), runWith(options, true)]);
    assert.ok(without.reads > 1000);
    assert.deepEqual({ ...debugged, warnings: [] }, without);
    assert.equal(debugged.warnings.length > 0, without.lost > 0, debugged.warnings[0]);
  });
}
