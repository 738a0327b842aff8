import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import plugin from "async-context-polyfill/plugin";
import { openBrowser } from "../../support/browsers.js";
import { bundle } from "../../support/bundle.js";
import { startServer } from "../../support/server.js";
import { startWorker } from "../../support/workerd.js";

/** Defines `report`. With no options to install, the engine stays bare. */
const program = (options) => `
  import { install } from "async-context-polyfill/install";
  import { stackOfEarlyFailure, stacksOfShapes } from "./test/backings/stacks/programs.js";
  const variable = ${options ? `new (install(${JSON.stringify(options)}).AsyncContext.Variable)()` : "undefined"};
  const run = (fn) => (variable ? variable.run({}, fn) : fn());
  const report = async () => ({ shapes: await stacksOfShapes(run), early: await stackOfEarlyFailure() });`;

const routes = {};
const server = await startServer(routes);
let browser;
before(async () => (browser = await openBrowser("chromium")));
after(() => Promise.all([browser.close(), server.close()]));

const RUNTIMES = {
  async Chromium(options, plugins) {
    routes["/app.js"] = await bundle({ source: program(options) + "globalThis.report = report" }, { plugins });
    routes["/"] = '<!doctype html><script type="module" src="/app.js"></script>';
    await browser.goto(server.origin + "/");
    return browser.evaluate(() => globalThis.report());
  },
  async workerd(options, plugins) {
    const source = program(options) + "export default { fetch: async () => Response.json(await report()) }";
    const worker = await startWorker({ source }, { esbuild: { plugins } });
    try {
      return await (await worker.dispatchFetch("http://localhost/")).json();
    } finally {
      await worker.dispose();
    }
  },
};

for (const [name, report] of Object.entries(RUNTIMES)) {
  describe(`in ${name}, a stack names the same waiting functions as with no polyfill`, () => {
    let bare;
    before(async () => {
      bare = await report(undefined, []);
      assert.equal(bare.shapes["Promise.all"][0], "loadPrice < loadCart < Promise.all (index 1 < checkout");
    });

    it("compiled", async () => assert.deepEqual(await report({}, [plugin.esbuild()]), bare));

    it("compiled, with the tracker off", async () =>
      assert.deepEqual(await report({}, [plugin.esbuild({ tracker: false })]), bare));

    it('with preserve: "stacks", except in the first microtask after a call', async () =>
      assert.deepEqual(await report({ preserve: "stacks" }, []), { ...bare, early: "loadNothing" }));

    it("limit: by default it names none", async () =>
      assert.deepEqual((await report({}, [])).shapes["plain awaits"], ["loadPrice", "loadPrice"]));
  });
}
