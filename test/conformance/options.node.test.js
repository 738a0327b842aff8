import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { ROOT } from "../support/bundle.js";
import { startServer } from "../support/server.js";
import { folderOf, runBin, statusesOf } from "./bin.js";

const tests = folderOf({
  "one/mixed.any.js": `test(() => {}, "passes"); test(() => assert_true(false), "fails é");`,
  "two/good.any.js": `test(() => {}, "also passes"); test(() => assert_implements_optional(false), "is absent");`,
  "two/page.window.js": `test(() => {}, "needs a page");`,
});

const fileOf = (contents, name = "input.js") => folderOf({ [name]: contents })(name);
const run = (flags) => runBin({ tests: tests(), ...flags });
const expecting = (...failures) => fileOf(JSON.stringify({ version: 1, failures }), "expected.json");
const FAILS = { file: "one/mixed.any.js", test: "fails é", reason: "known" };

async function assertRefused(running, pattern) {
  const { code, stderr } = await running;
  assert.match(stderr, pattern);
  assert.doesNotMatch(stderr, /^\s+at /m);
  assert.equal(code, 2);
}

describe("a run", { concurrency: 2 }, () => {
  it("uses Node by default, shows progress and ends with the counts", async () => {
    const { code, stdout, report } = await run({});
    assert.equal(code, 1);
    assert.match(stdout, /^\[node 1\/2\] one\/mixed.any.js: 1 passed, 1 failed\n {4}FAIL fails é: assert_true/);
    assert.match(stdout, /\n2 passed, 1 failed, 1 skipped\n$/);
    assert.equal(report.version, 1);
    assert.deepEqual(report.summary, { passed: 2, failed: 1, expectedFailures: 0, absent: 1 });
  });

  it("fails the package's own tests on an engine with no AsyncContext", async () => {
    const { code, report } = await runBin({ filter: "objects/variable" });
    assert.equal(code, 1);
    assert.equal(report.summary.passed, 0);
    assert.equal(report.script, null);
  });

  it("filters by path, and else by test name", async () => {
    const selected = async (filter) => Object.keys(statusesOf((await run({ filter })).report));
    assert.deepEqual(await selected("TWO/"), ["also passes", "is absent"]);
    assert.deepEqual(await selected(".\\wpt-style-tests\\two\\"), ["also passes", "is absent"]);
    assert.deepEqual(await selected("passes"), ["passes", "also passes"]);
  });

  it("stops at the first unexpected file with --bail", async () => {
    assert.deepEqual(statusesOf((await run({ bail: true })).report), { passes: "pass", "fails é": "fail" });
  });

  it("reports an uncaught error, an unhandled rejection, an exit and an empty file, and goes on", async () => {
    const wait = `promise_test(() => new Promise(() => {}), "waits");`;
    const files = {
      "empty.any.js": "",
      "exits.any.js": "process.exit(3);",
      "rejects.any.js": `Promise.reject(new Error("late")); ${wait}`,
      "throws.any.js": `setTimeout(() => { throw new Error("late"); }); ${wait}`,
    };
    const { report } = await run({ tests: folderOf(files)(), timeout: 1 });
    for (const file in files) assert.equal(statusesOf(report)[file], "error", file);
  });

  it("gives a file with a long timeout more time, and others none", async () => {
    const slow = (name) => `promise_test(() => new Promise((resolve) => setTimeout(resolve, 2500)), "${name}");`;
    const tests = folderOf({ "a.any.js": slow("normal"), "b.any.js": `// META: timeout=long\n${slow("long")}` })();
    assert.deepEqual(statusesOf((await run({ tests, timeout: 1 })).report), { normal: "timeout", long: "pass" });
  });

  it("serves the folder of tests through pipes, and nothing beside it", async () => {
    const file = folderOf({
      "beside.txt": "",
      "tests/a.any.js": `const ask = (path) => fetch(new URL(path, location.href));
        promise_test(async () => assert_equals((await ask("..%2Fbeside.txt")).status, 404));
        promise_test(async () => assert_equals((await ask("a.any.js?pipe=header(a,b,c)")).headers.get("a"), "b,c"));
        promise_test(async () => assert_equals((await ask("a.any.js?pipe=gzip()")).status, 500));`,
    });
    const { stdout } = await run({ tests: file("tests") });
    assert.match(stdout, /\n3 passed, 0 failed\n$/);
  });

  it("ends its runtime and removes its files when it is interrupted", async (t) => {
    let closed;
    const temporary = folderOf()();
    // The runtime holds a request open for as long as it lives.
    const server = await startServer(async (request, response) => {
      closed = once(response, "close", { signal: AbortSignal.timeout(20_000) });
      response.flushHeaders();
    });
    t.after(server.close);
    const tests = folderOf({
      "a.any.js": `promise_test(async () => {
        self.held = await fetch("${server.origin}");
        process.kill(process.ppid, "SIGINT");
        for (const end = Date.now() + 30_000; Date.now() < end; );
      });`,
    });
    const { code } = await runBin({ tests: tests() }, { env: { TMPDIR: temporary } });
    assert.deepEqual([code, readdirSync(temporary)], [130, []]);
    await closed;
  });

  it("still gets results from a script that breaks promises and timers", async () => {
    const script = fileOf(
      "var AsyncContext = {}; Promise = class extends Promise { then() {} }; fetch = setInterval = null;",
    );
    const tests = folderOf({ "a.any.js": `test(() => {}, "passes"); async_test("hangs").step(() => {});` })();
    const { passes, hangs } = statusesOf((await run({ script, tests, timeout: 1 })).report);
    assert.deepEqual([passes, hangs], ["pass", "timeout"]);
  });

  it("keeps one runtime's results when the script does not load in another", async () => {
    const script = fileOf("var AsyncContext = process.versions.bun ? missing : {};");
    const { code, stderr, report } = await run({ script, runtime: ["bun", "node"], filter: "two/" });
    assert.equal(code, 2);
    assert.match(stderr, /did not load in bun/);
    assert.equal(report.summary.passed, 1);
    assert.deepEqual(report.problems, [stderr.trim()]);
  });

  it("explains every option under --help", async () => {
    const { code, stdout } = await run({ help: true });
    assert.equal(code, 0);
    for (const [flag] of readFileSync(`${ROOT}/docs/conformance.md`, "utf8").matchAll(/(?<=^\| `)--\w+/gm))
      assert.ok(stdout.includes(flag), flag);
  });
});

describe("expected failures", () => {
  it("let a run pass", async () => {
    const { code, report } = await run({ expect: expecting(FAILS) });
    assert.equal(code, 0);
    assert.deepEqual(report.summary, { passed: 2, failed: 0, expectedFailures: 1, absent: 1 });
  });

  it("match a name however its accents are composed", async () => {
    assert.equal((await run({ expect: expecting({ ...FAILS, test: FAILS.test.normalize("NFD") }) })).code, 0);
  });

  it("fail the run when they pass", async () => {
    const { code, stdout } = await run({ expect: expecting({ file: FAILS.file, reason: "all of it" }) });
    assert.equal(code, 1);
    assert.match(stdout, /UNEXPECTED PASS passes/);
  });

  it("hold only in their runtimes and scopes", async () => {
    for (const elsewhere of [{ runtimes: ["bun"] }, { scopes: ["window"] }])
      assert.equal((await run({ expect: expecting({ ...FAILS, ...elsewhere }) })).code, 1);
  });

  it("hold only in the major versions that they name", async () => {
    const major = parseInt(process.versions.node);
    const holdsIn = (...runtimes) => ({ ...FAILS, runtimes, reason: runtimes.join() });
    const others = holdsIn(`node@${major + 1}`, `node@<${major}`, `node@>=${major + 1}`, `bun@${major}`);
    for (const selector of [`node@${major}`, `node@<${major + 1}`, `node@>=${major}`]) {
      const { code, report } = await run({ expect: expecting(others, holdsIn(selector)) });
      assert.deepEqual([code, report.results.find(({ reason }) => reason).reason], [0, selector]);
    }
  });

  it("fail an unfiltered run when they match nothing", async () => {
    for (const stale of [{ test: "renamed" }, { file: "gone.any.js" }]) {
      const expect = expecting(FAILS, { ...FAILS, ...stale });
      const { code, report } = await run({ expect });
      assert.equal(code, 1);
      assert.deepEqual(report.unmatched, [{ file: FAILS.file, test: FAILS.test, ...stale }]);
      assert.equal((await run({ expect, filter: "one/" })).code, 0);
    }
  });

  it("that match nothing are held against the version that they name, and no other", async () => {
    const stale = (range) => ({ ...FAILS, test: range, runtimes: [`node@${range}`] });
    const { report } = await run({ expect: expecting(FAILS, stale("<20"), stale(">=20")) });
    assert.deepEqual(report.unmatched, [{ file: FAILS.file, test: ">=20" }]);
  });

  it("are not held against a run that leaves out their runtimes", async () => {
    const expect = expecting(FAILS, { file: "two/page.window.js", reason: "known" }, { ...FAILS, runtimes: ["deno"] });
    assert.equal((await run({ expect })).code, 0);
  });
});

describe("what release 0.1.0 stored", () => {
  const stored = (name) => join(ROOT, "test/conformance/version-1", name);
  const released = JSON.parse(readFileSync(stored("results.json"), "utf8"));

  it("is written again the same, from the same tests and expected failures", async () => {
    const { report } = await run({ expect: stored("expected-failures.json") });
    assert.deepEqual(report, { ...released, runtimes: [{ ...released.runtimes[0], version: process.versions.node }] });
  });
});

describe("a user's files", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const encodings = {
    "a byte-order mark and CRLF": (text) => "\ufeff" + text.replaceAll("\n", "\r\n"),
    "UTF-16LE": (text) => utf16("\ufeff" + text),
    "UTF-16BE": (text) => utf16("\ufeff" + text).swap16(),
    "UTF-16 with no mark": utf16,
  };
  for (const [name, encode] of Object.entries(encodings)) {
    it(`are read with ${name}`, async () => {
      const file = folderOf({
        "script.js": encode(`// A module\nexport const AsyncContext = "é";\n`),
        "expected.json": encode(JSON.stringify({ version: 1, failures: [FAILS] }, null, 2)),
        "one/helper.js": encode(`const wanted = "\\u00e9";`),
        "one/mixed.any.js": encode(`// META: script=helper.js
          test(() => assert_equals(AsyncContext, wanted)); test(() => assert_true(false), "fails é");`),
      });
      const { code, stdout, stderr } = await run({
        tests: file(),
        script: file("script.js"),
        expect: file("expected.json"),
      });
      assert.equal(code, 0, stdout + stderr);
    });
  }
});

// Two at a time, since some only wait.
describe("a refusal", { concurrency: 2 }, () => {
  const input = fileOf("var AsyncContext = {};");
  const refusals = {
    "an unknown option": [{ scirpt: "x" }, /Unknown option '--scirpt'[^]*--script FILE/],
    "an unknown runtime": [
      { runtime: "safari" },
      /"safari"; known: chromium, firefox, webkit, workerd, node, deno, bun/,
    ],
    "an unknown scope": [{ scope: "page" }, /"page"; known: window/],
    "an unknown workerd flag": [{ runtime: "workerd+no_such_flag" }, /did not start: [^]*no_such_flag/],
    "a date that workerd does not know yet": [{ runtime: "workerd+2099-01-01" }, /2099-01-01 is too new/],
    "two dates": [{ runtime: "workerd+2026-01-01+2026-02-01" }, /one compatibility date/],
    "an empty value": [{ script: "" }, /--script was given an empty value/],
    "a timeout that is no number": [{ timeout: "10s" }, /--timeout is "10s"/],
    "a filter that matches nothing": [{ filter: "nothing" }, /No test matches/],
    "a missing folder of tests": [{ tests: tests("none") }, /No folder of tests/],
    "an unknown global": [
      { tests: folderOf({ "a.any.js": "// META: global=page" })() },
      /a\.any\.js: unknown global "page"/,
    ],
    "a missing helper": [{ tests: folderOf({ "a.any.js": "// META: script=b.js" })() }, /b\.js does not exist/],
    "a missing script": [{ script: "none.js" }, /Cannot read the script none\.js: no such file/],
    "a folder as the script": [{ script: tests() }, /it is a folder/],
    "a syntax error": [{ script: fileOf("\n\nlet let;") }, /does not parse at line 3: SyntaxError/],
    "a syntax error in a module": [{ script: fileOf("export {};\nlet let;") }, /does not parse at line 2/],
    "a missing import": [{ script: fileOf('import "./none.js";') }, /did not load in node: .*none\.js/],
    "a script that defines nothing": [{ script: fileOf("") }, /neither defines a global AsyncContext nor exports/],
    "a script that never ends": [{ script: fileOf("for (;;);"), timeout: 1 }, /did not load in node: .*endless loop/],
    "a legacy code page": [{ script: fileOf(Buffer.from("\n'é'", "latin1")) }, /line 2 is not UTF-8/],
    "expected failures that are not JSON": [{ expect: fileOf("{") }, /Cannot use the expected failures .*JSON/],
    "a later format": [{ expect: fileOf('{ "version": 2 }') }, /"version" is 2/],
    "an entry with no reason": [{ expect: expecting(FAILS, { file: "a" }) }, /entry 2: "reason"/],
    "a misspelt key": [{ expect: expecting({ ...FAILS, runtime: "node" }) }, /unknown key "runtime"/],
    "a version that is no major": [
      { expect: expecting({ ...FAILS, runtimes: ["node@20.1"] }) },
      /"node@20.1" must give a major/,
    ],
    "a runtime that is no text": [{ expect: expecting({ ...FAILS, runtimes: [20] }) }, /entry 1: Unknown runtime "20"/],
    "a report over an input": [{ script: input, json: input }, /another option names the same file/],
    "a report over a folder": [{ html: tests() }, /Cannot write .*it is a folder/],
  };
  for (const [name, [flags, pattern]] of Object.entries(refusals))
    it(`names the cause of ${name}`, () => assertRefused(run(flags), pattern));
});

describe("the package's files, with nothing else installed", () => {
  const folder = folderOf();
  const { files } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const file of ["package.json", ...files])
    cpSync(join(ROOT, file), folder(`package/${file}`), { recursive: true });
  const runPacked = (flags, env) =>
    runBin(flags, { bin: folder("package/dist/conformance.js"), cwd: folder(), env: { PATH: folder(), ...env } });

  it("runs its own suite on its own script", async () => {
    const { code, stderr } = await runPacked({ script: "package/dist/async-context.min.js", filter: "objects/" });
    assert.equal(code, 0, stderr);
  });

  it("refuses a peer that is too old", async () => {
    const cwd = folderOf({
      "node_modules/puppeteer-core/package.json": '{ "version": "24.9.0" }',
      "node_modules/puppeteer-core/index.js": "",
    })();
    const options = { bin: folder("package/dist/conformance.js"), cwd, env: { CHROMIUM_BIN: process.execPath } };
    await assertRefused(runBin({ runtime: "chromium" }, options), /needs puppeteer-core 24.43 or later, not 24.9.0/);
  });

  it("says how to install each missing runtime and driver", async () => {
    const advice = {
      chromium: /apt-get install chromium\n.*playwright install chromium/,
      firefox: /apt-get install firefox-esr\n/,
      webkit: /apt-get install webkit2gtk-driver xvfb\n/,
      workerd: /npm install --save-dev miniflare/,
      deno: /npm install --save-dev deno/,
      bun: /npm install --save-dev bun/,
      "edge-runtime": /npm install --save-dev edge-runtime/,
    };
    for (const runtime in advice) await assertRefused(runPacked({ runtime }), advice[runtime]);
    const withBrowser = runPacked({ runtime: "chromium" }, { CHROMIUM_BIN: process.execPath });
    await assertRefused(withBrowser, /npm install --save-dev puppeteer-core/);
    await assertRefused(runPacked({ runtime: "bun" }, { BUN_BIN: "none" }), /BUN_BIN is none, which is not a program/);
  });
});
