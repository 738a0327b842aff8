import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import plugin from "async-context-polyfill/plugin";
import { BROWSERS, openBrowser } from "../../support/browsers.js";
import { bundle } from "../../support/bundle.js";
import { startServer } from "../../support/server.js";
import { ANYWHERE, AT_AN_AWAIT, COMPILED_ONLY, each, IN_PAGES, RIGHT, UNKNOWN, WHERE_MADE } from "./scenarios.js";
import { SHARED_ERRORS } from "./shared-errors.js";

const APP = `
  import { snapshotOf } from "async-context-polyfill/errors";
  import * as scenarios from "./test/libraries/errors/scenarios.js";
  import { blameSharedErrors } from "./test/libraries/errors/shared-errors.js";
  const { ANYWHERE, IN_PAGES, AT_AN_AWAIT, WHERE_MADE, COMPILED_ONLY } = scenarios;
  globalThis.snapshotOf = snapshotOf;
  globalThis.blameAll = () =>
    scenarios.blameAll({ ...ANYWHERE, ...IN_PAGES, ...AT_AN_AWAIT, ...WHERE_MADE, ...COMPILED_ONLY }, snapshotOf);
  globalThis.blameSharedErrors = () => blameSharedErrors(snapshotOf);`;

/** Fails in several ways, each on a line of its own, and gives all that a handler can learn of each error. */
const FAILURES = `
  class Refusal extends RangeError { name = "Refusal" }
  const failures = [
    function made() { throw new Error("made", { cause: 1 }) },
    function called() { throw TypeError("called") },
    function subclassed() { throw new Refusal("subclassed") },
    function engines() { null.x },
    function text() { throw "text" },
  ];
  globalThis.describeFailures = async () => {
    const seen = [];
    onerror = (message, file, line, column, error) => {
      const top = error.stack?.split("\\n").find((frame) => /:\\d+:\\d+/.test(frame));
      seen.push([message, file, line, column, top, Reflect.ownKeys(Object(error)), error.constructor.name]);
      return true;
    };
    for (const fail of failures) new AsyncContext.Variable().run("a", () => setTimeout(fail));
    await new Promise((resolve) => setTimeout(resolve, 50));
    Error.stackTraceLimit = 1;
    const classes = [String(Error), Object.getPrototypeOf(TypeError) === Error, new Error().constructor === Error];
    return [seen, classes, new Error().stack.split("\\n").length > 3];
  };`;

const page = (...sources) => `<!doctype html>${sources.map((source) => `<script ${source}></script>`).join("")}`;
const build = (options) =>
  bundle({ source: APP }, { format: "iife", plugins: options ? [plugin.esbuild(options)] : [] });
const TAG = 'src="/dist/async-context.min.js"';

const server = await startServer({
  "/plain.js": await build(),
  "/compiled.js": await build({}),
  "/catching.js": await build({ errors: true, tracker: false }),
  "/failures.js": FAILURES,
  "/": page('src="/plain.js"'),
  "/stacks": page(`${TAG} data-async-context-preserve="stacks"`, 'src="/plain.js"'),
  "/compiled": page('src="/compiled.js"'),
  "/catching": page('src="/catching.js"'),
  "/without": page(TAG, 'src="/failures.js"'),
  "/with": page(TAG, 'src="/plain.js"', 'src="/failures.js"'),
});
after(() => server.close());

for (const name of BROWSERS) {
  describe(name, () => {
    let browser;
    before(async () => (browser = await openBrowser(name)));
    after(() => browser.close());
    const evaluateAt = async (path, fn) => (await browser.goto(server.origin + path), browser.evaluate(fn));

    const expected = (atAnAwait, whereMade, compiledOnly) => ({
      ...each({ ...ANYWHERE, ...IN_PAGES }, RIGHT),
      ...each(AT_AN_AWAIT, atAnAwait),
      ...each(WHERE_MADE, whereMade),
      ...each(COMPILED_ONLY, compiledOnly),
    });
    const onlyInV8 = name == "chromium" ? RIGHT : UNKNOWN;

    for (const [title, path, results] of [
      ["with no build", "/", expected(RIGHT, onlyInV8, UNKNOWN)],
      ['with preserve: "stacks"', "/stacks", expected(UNKNOWN, onlyInV8, UNKNOWN)],
      ["compiled", "/compiled", expected(RIGHT, onlyInV8, UNKNOWN)],
      ["compiled with errors: true and no tracker", "/catching", expected(RIGHT, RIGHT, RIGHT)],
    ]) {
      it(`an uncaught error has its task, ${title}`, async () => {
        assert.deepEqual(await evaluateAt(path, () => globalThis.blameAll()), results);
        assert.deepEqual(await browser.evaluate(() => globalThis.blameSharedErrors()), SHARED_ERRORS);
      });
    }

    it("an error has the location and the shape that it has without the entry", async () => {
      const describeAt = (path) => evaluateAt(path, () => globalThis.describeFailures());
      const without = await describeAt("/without");
      assert.equal(without[0].length, 5);
      assert.deepEqual(await describeAt("/with"), without);
    });

    it("a context lives as long as its error, and a promise that is kept does not keep it", async () => {
      await evaluateAt("/", async () => {
        const variable = new AsyncContext.Variable();
        const track = (task) => {
          const value = {};
          return { ref: new WeakRef(value), result: variable.run(value, task) };
        };
        const fail = async () => await Promise.reject(new Error("kept")).catch((error) => error);
        globalThis.tasks = [track(fail), track(fail), track(() => Promise.resolve().then(String))];
        await Promise.all(globalThis.tasks.map(({ result }) => result));
        globalThis.tasks[1].result = undefined;
      });
      const alive = () => browser.evaluate(() => globalThis.tasks.map(({ ref }) => !!ref.deref()));
      for (let tries = 0; tries < 30 && `${await alive()}` != "true,false,false"; tries++) await browser.gc();
      assert.deepEqual(await alive(), [true, false, false]);
    });

    if (name != "chromium") return;

    it("a debugger pauses on the same uncaught errors, and the console prints the same", async () => {
      const session = await browser.page.context().newCDPSession(browser.page);
      let seen;
      session.on("Debugger.paused", ({ callFrames: [{ functionName, location }] }) => {
        seen.push([functionName, location.lineNumber, location.columnNumber]);
        session.send("Debugger.resume");
      });
      await session.send("Debugger.enable");
      await session.send("Debugger.setPauseOnExceptions", { state: "uncaught" });
      async function pausesAt(path) {
        seen = [];
        await evaluateAt(path, () => globalThis.describeFailures());
        const { result } = await session.send("Runtime.evaluate", { expression: "new TypeError('x')" });
        return [...seen, result.description];
      }
      const without = await pausesAt("/without");
      assert.equal(without.length, 6);
      assert.deepEqual(await pausesAt("/with"), without);
    });
  });
}
