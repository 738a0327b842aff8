import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { bundleWorker, startWorker } from "../../support/workerd.js";

const entry = (load) => ({
  source: `
    import "./test/patches/workerd/preludes/early-rewriter.js";
    ${load}
    export * from "./test/patches/workerd/unchanged.worker.js";
    export { default } from "./test/patches/workerd/unchanged.worker.js";`,
});

const POLYFILLED = entry('import "async-context-polyfill";');

const bindingsOf = (name) => ({
  name,
  routes: [`${name}.localhost/*`],
  serviceBindings: { SERVICE: { name, entrypoint: "Service" } },
  durableObjects: { OBJECTS: { className: "Room", useSQLite: true } },
});

const other = async (name, entry, compatibilityFlags) => ({
  ...bindingsOf(name),
  modules: [{ type: "ESModule", path: "worker.js", contents: await bundleWorker(entry) }],
  compatibilityFlags,
});

const worker = await startWorker(entry(""), {
  ...bindingsOf("bare"),
  others: [await other("patched", POLYFILLED, []), await other("engine", POLYFILLED, ["nodejs_compat"])],
  // The programs fail on purpose, and workerd prints each failure.
  handleRuntimeStdio: (...streams) => streams.forEach((stream) => stream.resume()),
});
after(() => worker.dispose());

async function ask(name, init) {
  const response = await worker.dispatchFetch(`http://${name}.localhost/`, init);
  assert.ok(response.ok, await response.clone().text());
  return response.json();
}

const programs = await ask("bare");

describe("in workerd, with the polyfill as without it, in a context and outside one", () => {
  for (const body of programs) {
    it(body, async () => {
      const run = (name) => ask(name, { method: "POST", body });
      const expected = await run("bare");
      assert.deepEqual(
        { patched: await run("patched"), engine: await run("engine") },
        { patched: expected, engine: expected },
      );
    });
  }
});
