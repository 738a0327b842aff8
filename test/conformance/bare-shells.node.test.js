import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe, it } from "node:test";
import { BARE_SHELLS, commandOf, pathOf } from "../support/bare-shells.js";
import { bundle } from "../support/bundle.js";
import { folderOf, runBin, statusesOf } from "./bin.js";
import { assertConforms } from "./suite.js";

for (const name of Object.keys(BARE_SHELLS))
  it(`the classic script conforms in ${name}`, (t) => assertConforms(t, name));

const tests = folderOf({
  "language/a-crash.any.js": `test(() => quit(7), "crashes");`,
  "language/b-kinds.any.js": `// META: script=resources/helper.js
    "use strict";
    test(() => assert_equals(helper(), AsyncContext.answer), "sees its helper and the implementation");
    test(() => assert_equals((function () { return this; })(), undefined), "is strict é");
    promise_test(async () => {
      const order = [];
      clearTimeout(setTimeout(() => order.push("cleared")));
      const timer = new Promise((resolve) => setTimeout(() => resolve(order.push("timer"))));
      for (let i = 0; i < 1000; i++) await null;
      order.push("jobs");
      await timer;
      assert_array_equals(order, ["jobs", "timer"]);
    }, "has timers that wait for promise jobs");
    promise_test(() => new Promise(() => {}), "hangs");
    promise_test(async () => assert_true(false), "fails");`,
  "language/c-syntax.any.js": "test(",
  "language/resources/helper.js": "function helper() { return 42; }",
  "events/web.any.js": `test(() => {}, "needs the web");`,
});

const files = folderOf({
  "script.js": '"use strict"; var AsyncContext = { answer: 42 }; // no line break at the end',
  "throws.js": 'throw new RangeError("broken on purpose");',
  "module.mjs": "export const AsyncContext = {};",
  "crashes.cjs": 'console.error("out of memory"); process.exit(3);',
  "hangs.cjs": "setInterval(() => {}, 1000);",
  "silent.cjs": "",
});

const run = (flags) => runBin({ tests: tests(), script: files("script.js"), timeout: 1, ...flags });
const inNode = (file) => `"${process.execPath}" '${files(file)}'`;

describe("--shell", { concurrency: true }, () => {
  it("runs the language's tests alone, and goes on after a crash, a hung test and a syntax error", async () => {
    const { code, report } = await run({ shell: commandOf("shell:js102"), timeout: 2 });
    assert.equal(code, 1);
    assert.deepEqual(statusesOf(report), {
      "language/a-crash.any.js": "error",
      "sees its helper and the implementation": "pass",
      "is strict é": "pass",
      "has timers that wait for promise jobs": "pass",
      hangs: "timeout",
      fails: "fail",
      "language/c-syntax.any.js": "error",
    });
    assert.match(report.results[0].message, /js102 ended with code 7/);
    assert.match(report.results.at(-1).message, /SyntaxError/);
  });

  const REFUSALS = {
    "a missing program": () => [{ shell: "no-such-shell --flag" }, /the program "no-such-shell" was not found/],
    "an open quote": () => [{ shell: 'jsc "--flag' }, /a quote that is not closed/],
    "a command that crashes": () => [{ shell: inNode("crashes.cjs") }, /ended with code 3\. out of memory/],
    "a command that hangs": () => [{ shell: inNode("hangs.cjs") }, /in shell:node: The runtime stopped responding/],
    "a command that ignores the file": () => [{ shell: inNode("silent.cjs") }, /must run the file whose path is added/],
    "a script that throws": () => [{ shell: commandOf("shell:jsc"), script: files("throws.js") }, /broken on purpose/],
    "a module": () => [{ shell: commandOf("shell:jsc"), script: files("module.mjs") }, /needs a classic script/],
  };
  for (const [what, make] of Object.entries(REFUSALS)) {
    it(`names the cause for ${what}`, async () => {
      const [flags, message] = make();
      const { code, stderr } = await run(flags);
      assert.match(stderr, message);
      assert.equal(code, 2);
    });
  }
});

it("carryContext makes a shell's own timer carry the context", async () => {
  const source = `
    import { carryContext, install } from "async-context-polyfill/install";
    const hostTimer = setTimeout;
    const user = new (install().AsyncContext.Variable)({ defaultValue: "default" });
    for (const [name, timer] of [["plain", hostTimer], ["carrying", carryContext(hostTimer)]])
      for (const id of ["a", "b"]) user.run(id, timer, async () => (await null, print(name, user.get())), 0);`;
  const cwd = folderOf({ "timer.js": await bundle({ source }, { format: "iife" }) })();
  const lines = execFileSync(pathOf("shell:jsc"), ["timer.js"], { cwd, encoding: "utf8" }).trim().split("\n");
  assert.deepEqual(lines.sort(), ["carrying a", "carrying b", "plain default", "plain default"]);
});
