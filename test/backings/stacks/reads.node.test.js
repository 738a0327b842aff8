// With `preserve: "stacks"` the order of jobs is not the engine's, but each read is right.
import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { BROWSERS, openBrowser } from "../../support/browsers.js";
import { bundle } from "../../support/bundle.js";
import { programsModule } from "../../support/programs/generate.js";
import { startServer } from "../../support/server.js";
import { startWorker } from "../../support/workerd.js";

const PROGRAMS = `
  import { runPrograms } from "./test/support/programs/run.js";
  ${programsModule({ seed: 5, count: 200 }).replace("export default", "const programs =")}
  async function report() {
    const { reads, lost, wrong, faults } = await runPrograms(programs, AsyncContext.Variable);
    return { manyReads: reads > 5000, lost, wrong, faults };
  }`;
const RIGHT = { manyReads: true, lost: 0, wrong: 0, faults: [] };

const server = await startServer({
  "/": `<!doctype html><script src="/dist/async-context.min.js" data-async-context-preserve="stacks"></script>
    <script src="/programs.js"></script>`,
  "/programs.js": await bundle({ source: PROGRAMS + "globalThis.report = report" }, { format: "iife" }),
});
after(() => server.close());

async function describePromise() {
  const promise = (async () => {})();
  class Subclass extends Promise {}
  const variable = new AsyncContext.Variable();

  class Disguised extends Promise {}
  Disguised.prototype.constructor = Promise;
  let open;
  const disguised = new Disguised((resolve) => (open = resolve));
  const read = variable.run("awaiter", async () => (await disguised, variable.get()));
  await new Promise((resolve) => setTimeout(resolve));
  variable.run("resolver", open);

  const dropped = Promise.reject(new Error("dropped"));
  void dropped.constructor;
  const report = await new Promise((resolve) => addEventListener("unhandledrejection", resolve));
  report.preventDefault();

  return {
    "is the class of an async function's result": promise instanceof Promise && promise.constructor === Promise,
    "is a plain property": Object.getOwnPropertyDescriptor(Promise.prototype, "constructor").value === Promise,
    "passes its own promises through": Promise.resolve(promise) === promise,
    "is its own species": Promise[Symbol.species] === Promise && Subclass.resolve().then() instanceof Subclass,
    "prints as the engine's": /^function Promise\(\) {\s+\[native code]/.test(Promise),
    "follows a subclass that names it as its constructor": (await read) == "awaiter",
    "silences no rejection": report.promise === dropped,
  };
}

/** When a driver evaluates this, WebKit runs the queued jobs after the listener, in the middle of the run. */
function readAfterDispatch() {
  const variable = new AsyncContext.Variable();
  addEventListener("ping", () => {});
  return variable.run("mine", () => (dispatchEvent(new Event("ping")), variable.get()));
}

describe('with preserve: "stacks"', () => {
  for (const name of BROWSERS) {
    it(`in ${name}, random programs read their own values, and Promise passes for the engine's`, async (t) => {
      const browser = await openBrowser(name, server.origin + "/");
      t.after(() => browser.close());
      assert.deepEqual(await browser.evaluate(() => globalThis.report()), RIGHT);
      assert.equal(await browser.evaluate(readAfterDispatch), "mine");
      const facts = Object.entries(await browser.evaluate(describePromise));
      assert.deepEqual(
        facts.filter(([, holds]) => !holds),
        [],
      );
    });
  }

  it("in workerd, random programs read their own values", async (t) => {
    const source = `${PROGRAMS}
      import { install } from "async-context-polyfill/install";
      install({ preserve: "stacks" });
      export default { fetch: async () => Response.json(await report()) };`;
    const worker = await startWorker({ source });
    t.after(() => worker.dispose());
    assert.deepEqual(await (await worker.dispatchFetch("http://localhost/")).json(), RIGHT);
  });
});
