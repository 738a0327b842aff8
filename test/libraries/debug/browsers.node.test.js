import assert from "node:assert/strict";
import { after, test } from "node:test";
import { BROWSERS, openBrowser } from "../../support/browsers.js";
import { bundle } from "../../support/bundle.js";
import { startServer } from "../../support/server.js";
import { INSTALL, optionsFor } from "./support.js";

const routes = {};
const server = await startServer(routes);
after(server.close);

const LISTEN = "<script>warnings = []; console.warn = (text) => warnings.push(text)</script>";
const TAG = '<script src="/dist/async-context.min.js"></script>';
const WRAP_TIMERS = `<script>{
  const original = setTimeout;
  setTimeout = (callback, delay) => original(() => callback(), delay);
}</script>`;
const DEBUG = `
  import { explain } from "async-context-polyfill/debug";
  Object.assign(globalThis, { explain, user: new AsyncContext.Variable({ defaultValue: "nobody" }) });`;

async function load(browser, source, { before = "", options } = {}) {
  routes["/page.js"] = await bundle({ source }, options);
  routes["/"] = `<!doctype html><button>Go</button>${LISTEN}${before}<script type="module" src="/page.js"></script>`;
  await browser.goto(server.origin);
}

const warningsSoon = (browser) =>
  browser.evaluate(() => new Promise((resolve) => setTimeout(() => resolve(globalThis.warnings), 50)));

for (const name of BROWSERS) {
  test(`the debug entry in ${name}`, async (t) => {
    const browser = await openBrowser(name);
    t.after(browser.close);

    for (const mode of name == "chromium" ? ["order", "stacks", "compiled"] : ["order"]) {
      await t.test(`in the mode "${mode}"`, async (t) => {
        const source = `${INSTALL[mode] ?? ""}
          import cases from "./test/libraries/debug/cases.js";
          globalThis.cases = cases;`;
        await load(browser, source, { options: optionsFor(mode) });
        for (const sentence of await browser.evaluate(() => Object.keys(globalThis.cases))) {
          await t.test(sentence, () => browser.evaluate((sentence) => globalThis.cases[sentence](), sentence));
        }
        assert.deepEqual(await warningsSoon(browser), []);
      });
    }

    await t.test("a default in the listener of a real click names the click, also after an await", async () => {
      const listen = `user.run("ada", () => addEventListener("click", async () => {
        await fetch("/");
        globalThis.text = String(explain(user));
      }));`;
      await load(browser, DEBUG + listen);
      await browser.click("button");
      assert.match(
        await browser.waitFor(() => globalThis.text),
        /"click" event, which starts in the empty[^]*\n {4}await/,
      );
    });

    if (name != "chromium") return;

    await t.test(
      "a library that patched the timers is reported if it came first, and not if it came second",
      async () => {
        await load(browser, DEBUG, { before: WRAP_TIMERS + TAG });
        assert.match((await warningsSoon(browser)).join("|"), /^[^|]*before the polyfill loaded[^|]*#late-load$/);
        await load(browser, DEBUG, { before: TAG + WRAP_TIMERS });
        assert.deepEqual(await warningsSoon(browser), []);
      },
    );

    const FAIL = `
      async function inner() { await fetch("/"); throw new Error("failed"); }
      async function outer() { await inner(); }
      globalThis.errors = [];
      addEventListener("unhandledrejection", ({ reason }) => errors.push(reason.stack));
      for (const name of ["ada", "bob"]) user.run(name, outer);`;

    await t.test("a dropped async stack is reported once, when its error goes unhandled", async () => {
      await load(browser, DEBUG + FAIL);
      await browser.waitFor(() => globalThis.errors.length == 2);
      assert.match(
        (await warningsSoon(browser)).join("|"),
        /^[^|]*preserve: "stacks"[^|]*#async-stacks\n.*inner[^|]*$/,
      );
    });

    await t.test("where the configuration keeps async stacks, so does the debug entry", async () => {
      await load(browser, INSTALL.stacks + DEBUG + FAIL);
      await browser.waitFor(() => globalThis.errors.length == 2);
      assert.match(await browser.evaluate(() => globalThis.errors[0]), /at async outer/);
      assert.deepEqual(await warningsSoon(browser), []);
    });

    await t.test("it keeps no value of a task that is over", async () => {
      const task = `
        globalThis.reference = new WeakRef({});
        globalThis.done = user.run(reference.deref(), async () => {
          addEventListener("click", () => {});
          await new Promise((resolve) => setTimeout(resolve)).then(() => {});
          await null;
        });`;
      await load(browser, DEBUG + task);
      await warningsSoon(browser);
      await browser.gc();
      assert.equal(await browser.evaluate(() => globalThis.reference.deref()), undefined);
    });

    await t.test("on an AsyncContext that is not the polyfill's, it gives the value and says so", async () => {
      const before = `${TAG}<script>delete globalThis[Symbol.for("async-context-polyfill")]</script>`;
      await load(browser, DEBUG, { before });
      const text = await browser.evaluate(() =>
        globalThis.user.run("ada", () => `${globalThis.explain(globalThis.user)}`),
      );
      assert.match(text, /is "ada"\.\nThis runtime has an AsyncContext of its own/);
    });

    await t.test("a production build carries none of it", async () => {
      const options = { conditions: ["production"] };
      const [without, production] = await Promise.all(
        ['import "async-context-polyfill";', 'import "async-context-polyfill/debug";'].map((source) =>
          bundle({ source }, { ...options, minify: true }),
        ),
      );
      assert.ok(production.length - without.length < 100, `${production.length} against ${without.length} bytes`);
      await load(browser, DEBUG, { options });
      assert.equal(await browser.evaluate(() => globalThis.explain(globalThis.user).reason), "unknown");
    });
  });
}
