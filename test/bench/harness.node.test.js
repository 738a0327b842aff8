import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import { ROWS } from "../../bench/rows.mjs";
import { median, spread } from "../../bench/statistics.mjs";
import { judge } from "../../bench/targets.mjs";
import { ROOT } from "../support/bundle.js";

const run = (args) => spawnSync(process.execPath, ["bench/run.mjs", ...args], { cwd: ROOT, encoding: "utf8" });

function measure(...args) {
  const { status, stdout, stderr } = run(["--rounds=2", "--milliseconds=1", "--json=-", ...args]);
  assert.equal(stderr, "");
  return { status, ...JSON.parse(stdout) };
}

const scratch = mkdtempSync(join(tmpdir(), "async-context-bench-"));
after(() => rmSync(scratch, { recursive: true }));

/** A stand-in for dist/, whose `Variable` has the given members. */
function buildWith(members) {
  const dist = mkdtempSync(join(scratch, "dist-"));
  mkdirSync(join(dist, "edge"));
  for (const file of ["index.js", "edge/index.js"]) {
    writeFileSync(join(dist, file), `export const AsyncContext = { Variable: class { ${members} } };`);
  }
  return dist;
}

describe("the benchmark", () => {
  for (const [runtime, contenders] of [
    ["chromium", ["ours", "zone"]],
    ["workerd", ["none", "ours", "compiled", "als-browser", "engine", "als"]],
  ]) {
    it(`times every row in ${runtime}, with every read right`, () => {
      const { status, runtimes, targets } = measure(`--runtimes=${runtime}`, `--contenders=${contenders}`);
      for (const { name } of ROWS.filter((row) => row.runtimes.includes(runtime))) {
        for (const contender of contenders) {
          const cell = runtimes[runtime].rows[name][contender];
          const sound = cell.median > 0 && cell.samples.length === 2 && cell.wrong === 0;
          assert.ok(
            sound && (cell.reads > 0 || contender === "none"),
            `${name}, ${contender}: ${JSON.stringify(cell)}`,
          );
        }
        assert.ok(
          targets.some(({ row, ratio }) => row === name && ratio > 0),
          `${name} has no target`,
        );
      }
      assert.equal(status, 0);
    });
  }

  it("shows the wrong reads of a plain global on every row where contexts overlap, and fails", () => {
    const global = buildWith("run(value, fn) { this.value = value; return fn(); } get() { return this.value; }");
    const rows = ["await-contexts", "timers", "request", "hono", "react-stream"];
    const { status, runtimes } = measure(
      "--runtimes=workerd",
      "--contenders=none",
      `--rows=${rows}`,
      `--baseline=${global}`,
    );
    for (const row of rows) assert.ok(runtimes.workerd.rows[row].baseline.wrong > 0, row);
    assert.equal(status, 1);
  });

  it("gives no time to a contender that skips the work", () => {
    const idle = buildWith("run() { return 0; } get() {}");
    const { status, runtimes } = measure("--runtimes=workerd", "--contenders=none", "--rows=run", `--baseline=${idle}`);
    assert.deepEqual(runtimes.workerd.rows.run.baseline, { error: "0 of 100 operations gave the right result" });
    assert.equal(status, 1);
  });

  it("refuses bad options, and names the cause", () => {
    for (const [args, message] of [
      [["--rows=awaits"], /Unknown name "awaits" in --rows; known: await-call/],
      [["--rounds=0"], /--rounds must be an integer from 1/],
      [["--fast"], /Unknown option '--fast'/],
      [["--docs", "--rows=run"], /--docs needs a full run/],
      [["--runtimes=chromium", "--contenders=als"], /None of these/],
    ]) {
      const { status, stderr } = run(args);
      assert.match(stderr, message);
      assert.equal(status, 2);
    }
  });
});

describe("the benchmark's verdicts", () => {
  const verdict = (row, ours, zone) => {
    const [{ verdict, ratio }] = judge({ chromium: { rows: { [row]: { ours, zone } } } });
    return [verdict, ratio];
  };

  it("compare speed where the target is a speed, and time where it is a time", () => {
    assert.deepEqual(verdict("await-call", { median: 10 }, { median: 100 }), ["met", 10]);
    assert.deepEqual(verdict("await-call", { median: 10 }, { median: 99 }), ["missed", 9.9]);
    assert.deepEqual(verdict("run", { median: 20 }, { median: 10 }), ["met", 2]);
    assert.deepEqual(verdict("run", { median: 21 }, { median: 10 }), ["missed", 2.1]);
    assert.deepEqual(verdict("then", { median: 10 }, { median: 10 }), ["missed", 1]);
  });

  it("count no time that came with a wrong read", () => {
    assert.deepEqual(verdict("then", { median: 1, wrong: 1 }, { median: 100 }), ["missed", undefined]);
    assert.deepEqual(verdict("then", { median: 1 }, { median: 100, wrong: 1 }), ["not comparable", undefined]);
  });

  it("rest on a median and a spread that one outlier does not move", () => {
    assert.equal(median([9, 1000, 10, 11, 8]), 10);
    assert.equal(spread([9, 1000, 10, 11, 8]), 0.1);
  });
});
