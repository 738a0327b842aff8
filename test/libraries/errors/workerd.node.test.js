import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { it } from "node:test";
import { ROOT } from "../../support/bundle.js";
import { startWorker } from "../../support/workerd.js";
import { ANYWHERE, each, RIGHT, WHERE_MADE } from "./scenarios.js";

const source = `
  import { snapshotOf } from "async-context-polyfill/errors";
  import { ANYWHERE, blameAll, WHERE_MADE } from "./test/libraries/errors/scenarios.js";
  export default { fetch: async () => Response.json(await blameAll({ ...ANYWHERE, ...WHERE_MADE }, snapshotOf)) };`;

for (const flags of [[], ["nodejs_compat"]]) {
  it(`an uncaught error has its task in workerd, with the flags [${flags}]`, async (t) => {
    const worker = await startWorker({ source }, { flags });
    t.after(() => worker.dispose());
    const results = await (await worker.dispatchFetch("http://localhost/")).json();
    assert.deepEqual(results, each({ ...ANYWHERE, ...WHERE_MADE }, RIGHT));
  });
}

it("on an engine's own AsyncContext it gives the engine's snapshot, and wraps nothing", () => {
  const input = `
    globalThis.AsyncContext = { Variable: class {}, Snapshot: class {} };
    const before = [Error, Promise.reject];
    const { snapshotOf } = await import("async-context-polyfill/errors");
    const originSnapshot = new AsyncContext.Snapshot();
    const answers = [snapshotOf({ originSnapshot }) === originSnapshot, snapshotOf(new Error()) === undefined];
    console.log(JSON.stringify([...answers, before[0] === Error, before[1] === Promise.reject]));`;
  const output = execFileSync(process.execPath, ["--input-type=module"], { input, cwd: ROOT });
  assert.deepEqual(JSON.parse(output), [true, true, true, true]);
});
