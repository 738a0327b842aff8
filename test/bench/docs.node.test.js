import assert from "node:assert/strict";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, it } from "node:test";
import { CONTENDERS } from "../../bench/contenders.mjs";
import { writeDocs } from "../../bench/docs.mjs";
import { ROWS, RUNTIMES } from "../../bench/rows.mjs";

function fullRun() {
  const byName = (list, value) => Object.fromEntries(list.map((item) => [item.name ?? item, value(item)]));
  const cell = ({ name }) => ({ median: name === "zone" ? 1230 : 100, spread: 0.04, reads: 10, wrong: 0 });
  return {
    version: 1,
    machine: { processor: "Test processor", cores: 2, memory: 2 ** 33, system: "Linux", loadAtStart: 0 },
    libraries: {},
    rounds: 15,
    milliseconds: 50,
    runtimes: byName(RUNTIMES, () => ({ version: "1", rows: byName(ROWS, () => byName(CONTENDERS, cell)) })),
  };
}

describe("writing the benchmark's results into the docs", () => {
  let directory;
  const page = () => readFileSync(join(directory, "performance.md"), "utf8");
  const prose = () => page().replace(/<!-- bench:(\w+) -->[^]*?<!-- \/bench:\1 -->/g, "");

  beforeEach(() => {
    directory = mkdtempSync(join(tmpdir(), "async-context-docs-"));
    copyFileSync(new URL("../../docs/performance.md", import.meta.url), join(directory, "performance.md"));
  });
  afterEach(() => rmSync(directory, { recursive: true }));

  it("fills in the hardware, verdicts, figures, faults and chart, and keeps the prose", () => {
    const before = prose();
    const results = fullRun();
    results.runtimes.webkit.rows.timers.zone.wrong = 5;
    writeDocs(results, directory);
    assert.equal(prose(), before);
    assert.match(page(), /Test processor, 2 cores, 8 GiB/);
    assert.match(page(), /request-shaped mix +\| met +\| +12\.30×/);
    assert.match(page(), /1,230 ±4% WRONG/);
    assert.match(page(), /zone\.js, on `setTimeout`: 50% of reads were wrong/);
    const chart = readFileSync(join(directory, "performance.svg"), "utf8");
    assert.match(chart, /request-shaped mix/);
    assert.doesNotMatch(chart, /NaN|undefined/);
  });

  it("refuses a partial run, and leaves the page as it was", () => {
    const before = page();
    const results = fullRun();
    delete results.runtimes.firefox;
    assert.throws(() => writeDocs(results, directory), /full run; this one lacks none on await-call in firefox/);
    assert.equal(page(), before);
  });

  it("refuses a page that has lost its markers", () => {
    writeFileSync(join(directory, "performance.md"), "# Performance\n");
    assert.throws(() => writeDocs(fullRun(), directory), /lacks the markers/);
  });
});
