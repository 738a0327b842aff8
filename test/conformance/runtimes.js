/** What the runner promises to a test, in every runtime. */
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { folderOf, runBin, SHELLS, statusesOf } from "./bin.js";

const EVERY_GLOBAL = "// META: global=window,worker,dedicatedworker-module";
/** The timeout is short, for the tests that hang. A busy machine must not fail the others. */
const LONG = "// META: timeout=long";

const tests = folderOf({
  "a/endless.any.js": `// META: global=window,jsshell
    test(() => { for (;;); }, "loops");`,
  "a/hung.any.js": `// META: global=window,jsshell
    promise_test(() => new Promise(() => {}), "hangs");
    promise_test(async () => assert_true(false), "fails");
    promise_test(async () => assert_implements_optional(false), "lacks an API");
    promise_test(async () => { self.leftOver = true; }, "follows a hung test");`,
  "a/throws.any.js": `// META: global=window,jsshell
    throw new Error("at the top level");`,
  "b/realm.any.js": `${LONG}
${EVERY_GLOBAL}
// META: script=resources/helper.js
    test(() => assert_equals(self.leftOver, undefined), "has a fresh realm");
    test(() => assert_equals(AsyncContext.loadedFirst, true), "has the implementation, loaded first");
    test(() => assert_equals(helper(), "helped"), "has its helper");`,
  "b/server.any.js": `${LONG}
// META: script=/common/gc.js
    const ask = (query, init) => fetch(new URL("resources/text.txt" + query, location.href), init);
    promise_test(async () => assert_equals(await (await ask("?pipe=trickle(2:d0.01)")).text(), "text"), "trickles");
    promise_test(async () => assert_equals((await ask("?pipe=status(404)")).status, 404), "sets a status");
    promise_test(async () => assert_true((await ask("", { method: "POST", body: "x" })).ok), "posts");
    promise_test(async () => assert_equals((await import("./resources/one.module.js")).default, 1), "imports");
    promise_test(async (t) => {
      const reference = new WeakRef({});
      do {
        await new Promise((resolve) => t.step_timeout(resolve, 0));
        await garbageCollect();
      } while (reference.deref());
    }, "collects garbage");`,
  "b/click.window.js": `${LONG}
// META: script=/resources/testdriver.js
// META: script=/resources/testdriver-vendor.js
    promise_test(async () => {
      document.body.innerHTML = '<button style="margin-top: 3000px">Far down</button>';
      const event = new Promise((resolve) => (document.body.firstChild.onclick = resolve));
      await test_driver.click(document.body.firstChild);
      assert_true((await event).isTrusted);
      assert_true(await test_driver.bless("a test", () => navigator.userActivation.isActive));
    }, "clicks");`,
  "b/resources/helper.js": `self.helper = () => "helped";`,
  "b/resources/one.module.js": "export default 1;",
  "b/resources/not-a-test.any.js": `test(() => {}, "is a resource");`,
  "b/resources/text.txt": "text",
  "c/breaks-the-script.window.js": `test(() => {}, "is reached with a script that does not break");`,
  "package.json": '{ "type": "module" }',
  "workerd/object.any.js": `${LONG}
  promise_test(async () => {
    const stored = await workerd.inDurableObject(({ storage }) => storage.put("key", 1).then(() => storage.get("key")));
    assert_equals(stored, 1);
  }, "reaches a Durable Object");`,
});

const scripts = folderOf({
  // Throwing on the last page spares a start of each browser.
  "classic.js": `if (self.document?.URL.includes("breaks-the-script")) throw new RangeError("broken on purpose");
    var AsyncContext = { loadedFirst: typeof promise_test == "undefined" };`,
  "lib/module.js": `export { AsyncContext } from "../chunk.js";`,
  "chunk.js": `export const AsyncContext = { loadedFirst: typeof promise_test == "undefined" };`,
  "awaits.js": `await new Promise((resolve) => (self.document ? setTimeout(resolve, 200) : resolve()));
    export * from "./chunk.js";`,
  "throws.js": `throw new RangeError("broken on purpose");`,
});

const passes = (...names) => Object.fromEntries(names.map((name) => [name, "pass"]));
const IN_REALM = passes("has a fresh realm", "has the implementation, loaded first", "has its helper");

export function describeRuntime(runtime) {
  const isBrowser = !SHELLS.includes(runtime);
  const run = (script, flags) => runBin({ runtime, tests: tests(), script: scripts(script), ...flags });

  describe(runtime, { concurrency: false }, () => {
    let whole;
    async function resultsIn(folders) {
      const { code, report, stderr } = await (whole ??= run("lib/module.js", { timeout: isBrowser ? 2 : 3 }));
      assert.equal(code, 1, stderr);
      return { ...report, results: report.results.filter(({ file }) => folders.test(file)) };
    }

    it("tells each kind of failure apart, and goes on after a hung test and an endless loop", async () => {
      assert.deepEqual(statusesOf(await resultsIn(/^a\//)), {
        "a/endless.any.js": "timeout",
        hangs: "timeout",
        fails: "fail",
        "lacks an API": "absent",
        "follows a hung test": "pass",
        "a/throws.any.js": "error",
      });
    });

    it("gives tests an ES module with its imports, and their globals, helpers, server and driver", async () => {
      const report = await resultsIn(/^(b|workerd)\//);
      assert.deepEqual(
        report.results.filter(({ expected }) => !expected),
        [],
      );
      assert.deepEqual(statusesOf(report), {
        ...IN_REALM,
        ...passes("trickles", "sets a status", "posts", "imports", "collects garbage"),
        ...(isBrowser && passes("clicks")),
        ...(runtime == "workerd" && passes("reaches a Durable Object")),
      });
      assert.equal(new Set(report.results.map(({ scope }) => scope)).size, isBrowser ? 5 : 1);
      assert.match(report.runtimes[0].version, /^\d+\./);
    });

    it("loads a classic script, and names what a broken one throws", async () => {
      const classic = await run("classic.js", { filter: ["realm", "breaks-the-script"] });
      assert.deepEqual(statusesOf(classic.report), IN_REALM);
      const { code, stderr } = isBrowser ? classic : await run("throws.js");
      assert.equal(code, 2);
      assert.match(stderr, new RegExp(`\\.js did not load in ${runtime}: .*broken on purpose`));
    });

    it("waits for a module's top-level await, or passes on the runtime's refusal", async () => {
      const flags = { filter: "realm", scope: ["window", "dedicatedworker", "jsshell"] };
      const { code, stdout, stderr } = await run("awaits.js", flags);
      if (runtime == "workerd") assert.match(stderr, /did not load in workerd: .*Top-level await/);
      else assert.equal(code, 0, stdout + stderr);
    });
  });
}
