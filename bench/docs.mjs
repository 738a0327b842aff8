/** Writes a full run's results into docs/performance.md and its chart. Alone: `node bench/docs.mjs results.json`. */
import { readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chart } from "./chart.mjs";
import { CONTENDERS } from "./contenders.mjs";
import { contendersOf, faultsOf, formatCell, formatRatio, table } from "./format.mjs";
import { ROWS, RUNTIMES } from "./rows.mjs";
import { judge } from "./targets.mjs";

const DOCS = fileURLToPath(new URL("../docs", import.meta.url));
const RUNTIME_TITLES = { chromium: "Chromium", firefox: "Firefox", webkit: "WebKit", workerd: "workerd" };

const find = (list, name) => list.find((item) => item.name === name);

function checkComplete({ version, runtimes }) {
  if (version !== 1)
    throw new Error("These are not results of version 1; make them with `npm run bench -- --json FILE`");
  for (const runtime of RUNTIMES) {
    const applies = (item) => item.runtimes?.includes(runtime) ?? true;
    for (const row of ROWS.filter(applies)) {
      const absent = CONTENDERS.filter(applies).find(({ name }) => !runtimes[runtime]?.rows[row.name]?.[name]);
      if (absent)
        throw new Error(`The docs need a full run; this one lacks ${absent.name} on ${row.name} in ${runtime}`);
    }
  }
}

function hardware({ machine, libraries, rounds, milliseconds }) {
  const versions = Object.entries(libraries).map((entry) => entry.join(" "));
  return (
    `Measured on ${machine.processor}, ${machine.cores} cores, ${Math.round(machine.memory / 2 ** 30)} GiB, ` +
    `${machine.system}, with a load average of ${machine.loadAtStart.toFixed(1)} at the start: ` +
    `${rounds} rounds of ${milliseconds} ms samples. Libraries: ${versions.join(", ")}.`
  );
}

function targets({ runtimes }) {
  const lines = judge(runtimes).map(({ goal, row, verdict, ratio }, index, all) => [
    goal === all[index - 1]?.goal ? "" : goal,
    find(ROWS, row).title,
    verdict === "met" ? verdict : `**${verdict}**`,
    formatRatio(ratio),
  ]);
  return table([["target", "work", "verdict", "ratio"], ...lines], 3);
}

function figures(runtime, result) {
  const head = ["work", "ns per", ...contendersOf(result).map((name) => find(CONTENDERS, name).title)];
  const lines = Object.entries(result.rows).map(([name, cells]) => {
    const { title, unit } = find(ROWS, name);
    return [title, unit, ...Object.values(cells).map(formatCell)];
  });
  const faults = faultsOf(result).map(
    ({ contender, fault, rows }) =>
      `- ${find(CONTENDERS, contender).title}, on ${rows.map((row) => find(ROWS, row).title).join("; ")}: ${fault}`,
  );
  return [`### ${RUNTIME_TITLES[runtime]} ${result.version}`, table([head, ...lines], 2), faults.join("\n")]
    .filter(Boolean)
    .join("\n\n");
}

function replaceBlock(page, name, content) {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`performance.md lacks the markers ${open} and ${close}`);
  return `${page.slice(0, start)}${open}\n\n${content}\n\n${page.slice(end)}`;
}

export function writeDocs(results, directory = DOCS) {
  checkComplete(results);
  const blocks = {
    hardware: hardware(results),
    targets: targets(results),
    figures: RUNTIMES.map((runtime) => figures(runtime, results.runtimes[runtime])).join("\n\n"),
  };
  const file = join(directory, "performance.md");
  const page = Object.entries(blocks).reduce((page, block) => replaceBlock(page, ...block), readFileSync(file, "utf8"));
  const { chromium } = results.runtimes;
  writeFileSync(join(directory, "performance.svg"), chart("Chromium", chromium));
  writeFileSync(file, page);
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  try {
    if (process.argv.length !== 3) throw new Error("Usage: node bench/docs.mjs results.json");
    writeDocs(JSON.parse(readFileSync(process.argv[2], "utf8")));
  } catch (error) {
    console.error(error.message);
    process.exitCode = 2;
  }
}
