import assert from "node:assert/strict";
import { after, test } from "node:test";
import { BROWSERS, openBrowser } from "../../support/browsers.js";
import { startServer } from "../../support/server.js";
import { bundleReact, pageOf } from "./support.js";

const STRICT = "<script>IS_STRICT = true</script>";
/** Without its registration, the script tag's AsyncContext is to the package what an engine's would be. */
const NATIVE = `<script src="/dist/async-context.min.js"></script>
  <script>delete globalThis[Symbol.for("async-context-polyfill")]</script>`;

/** The entry depends on React and not on the engine, so the other browsers take one set-up each. */
const SETUPS = [
  { version: 19, mode: "production", title: "on another AsyncContext", before: NATIVE, browsers: ["chromium"] },
  { version: 19, mode: "development", title: "in StrictMode", before: STRICT, browsers: ["chromium"] },
  { version: 18, mode: "development", title: "in StrictMode", before: STRICT, browsers: ["chromium"] },
  { version: 18, mode: "production", browsers: ["firefox"] },
  { version: 19, mode: "production", browsers: ["webkit"] },
];

/** `SEEDS=50` tries more programs. */
const SEEDS = Number(process.env.SEEDS ?? 1);

const routes = {};
const server = await startServer(routes);
after(server.close);

for (const name of BROWSERS) {
  test(`React in ${name}`, async (t) => {
    const browser = await openBrowser(name);
    t.after(browser.close);

    for (const { version, mode, title = "", before } of SETUPS.filter(({ browsers }) => browsers.includes(name))) {
      await t.test(`React ${version}, ${mode} ${title}`, async (t) => {
        routes["/page.js"] = await bundleReact("test/libraries/react/page.js", { version, mode });
        routes["/"] = pageOf("/page.js", before);
        await browser.goto(server.origin);
        for (const sentence of await browser.evaluate(() => globalThis.sentences)) {
          await t.test(sentence, () => browser.evaluate((sentence) => globalThis.runCase(sentence), sentence));
        }

        await t.test("in random programs no read gives another task's value", async () => {
          const reads = [];
          for (let seed = 1; seed <= SEEDS; seed++) {
            const ofSeed = await browser.evaluate((seed) => globalThis.runRandomTasks(seed, 40), seed * 7919);
            const wrong = ofSeed.filter(([task, , read]) => read != task && read != "default");
            assert.deepEqual(wrong, [], `seed ${seed}`);
            reads.push(...ofSeed);
          }
          assert.ok(
            reads.some(([task, , read]) => read == task),
            "some reads keep their value",
          );
        });

        await t.test("nothing is printed", async () => {
          const complaints = await browser.evaluate(() => globalThis.complaints);
          const unexpected = complaints.filter((text) => !/expected by the test|The above error occurred/.test(text));
          assert.deepEqual(unexpected, []);
        });
      });
    }
  });
}
