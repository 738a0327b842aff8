import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, totalmem, type } from "node:os";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { baseline, CONTENDERS } from "./contenders.mjs";
import { contendersOf, faultsOf, formatCell, formatRatio, table } from "./format.mjs";
import { measure } from "./measure.mjs";
import { ROWS, RUNTIMES } from "./rows.mjs";
import { judge } from "./targets.mjs";

const names = (list) => list.map((item) => item.name ?? item);

const USAGE = `Usage: npm run bench -- [options]

Measures the build in dist/. Lists are separated by commas.

  --runtimes LIST     ${RUNTIMES.join(", ")}
  --rows LIST         ${names(ROWS).join(", ")}
  --contenders LIST   ${names(CONTENDERS).join(", ")}
  --rounds N          samples of each contender on each row (15)
  --milliseconds N    length of a sample (50)
  --baseline DIR      adds a copy of dist/ from another build as a contender
  --json FILE         also writes the results there; "-" prints them in place of the tables
  --docs              rewrites the figures and chart of docs/performance.md; needs every runtime, row and contender

Exits with 1 if the polyfill reads a wrong value or a runtime does not start. A missed target is only reported.`;

function pick(option, wanted, known) {
  const chosen = wanted?.split(",") ?? names(known);
  const unknown = chosen.find((name) => !names(known).includes(name));
  if (unknown !== undefined)
    throw new Error(`Unknown name "${unknown}" in --${option}; known: ${names(known).join(", ")}`);
  return known.filter((item) => chosen.includes(item.name ?? item));
}

function count(option, text, most) {
  if (!/^[1-9]\d*$/.test(text) || text > most) throw new Error(`--${option} must be an integer from 1 to ${most}`);
  return Number(text);
}

function readOptions() {
  const text = { type: "string" };
  const { values } = parseArgs({
    options: {
      runtimes: text,
      rows: text,
      contenders: text,
      rounds: { ...text, default: "15" },
      milliseconds: { ...text, default: "50" },
      baseline: text,
      json: text,
      docs: { type: "boolean" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.docs && (values.runtimes ?? values.rows ?? values.contenders ?? values.baseline)) {
    throw new Error("--docs needs a full run: leave out --runtimes, --rows, --contenders and --baseline");
  }
  return {
    ...values,
    runtimes: pick("runtimes", values.runtimes, RUNTIMES),
    rows: pick("rows", values.rows, ROWS),
    contenders: pick("contenders", values.contenders, CONTENDERS).concat(
      values.baseline ? baseline(values.baseline) : [],
    ),
    rounds: count("rounds", values.rounds, 1000),
    milliseconds: count("milliseconds", values.milliseconds, 5000),
  };
}

function describeRuntime(runtime, result) {
  const rows = Object.entries(result.rows).map(([row, cells]) => [row, ...Object.values(cells).map(formatCell)]);
  return [
    `${runtime} ${result.version ?? ""}: median ns an operation ± half the interquartile range\n`,
    table([["row", ...contendersOf(result)], ...rows]),
    ...faultsOf(result).map(({ contender, fault, rows }) => `${contender} (${rows.join(", ")}): ${fault}`),
    "",
  ].join("\n");
}

const describeTargets = (targets) =>
  table(
    [
      ["target", "row", "verdict", "ratio"],
      ...targets.map(({ goal, row, verdict, ratio }) => [goal, row, verdict, formatRatio(ratio)]),
    ],
    3,
  );

const versionOf = (name) =>
  JSON.parse(readFileSync(new URL(`../node_modules/${name}/package.json`, import.meta.url), "utf8")).version;

async function main({ runtimes, json, docs, ...options }, signal) {
  const print = json === "-" ? () => {} : console.log;
  const results = {
    version: 1,
    machine: {
      processor: cpus()[0].model,
      cores: availableParallelism(),
      memory: totalmem(),
      system: type(),
      loadAtStart: loadavg()[0],
    },
    libraries: Object.fromEntries(["zone.js", "als-browser", "hono", "react"].map((name) => [name, versionOf(name)])),
    rounds: options.rounds,
    milliseconds: options.milliseconds,
    runtimes: {},
  };
  const status = (text) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);

  for (const runtime of runtimes) {
    status(`${runtime}: starting`);
    const result = await measure(runtime, { ...options, signal, onRow: ({ name }) => status(`${runtime}: ${name}`) });
    status("");
    if (!result) continue;
    results.runtimes[runtime] = result;
    print(describeRuntime(runtime, result));
    // Another library's fault is a finding. With no library, or ours, it is a failure.
    const matters = (name) => options.contenders.some((it) => it.name === name && (it.ours || it.carriesNothing));
    if (!result.version || faultsOf(result).some(({ contender }) => matters(contender))) process.exitCode = 1;
  }
  if (!Object.keys(results.runtimes).length)
    throw new Error("None of these rows and contenders runs in these runtimes");

  results.targets = judge(results.runtimes);
  if (results.targets.length) print(describeTargets(results.targets));
  if (json === "-") {
    console.log(JSON.stringify(results));
  } else if (json) {
    mkdirSync(dirname(json), { recursive: true });
    writeFileSync(json, JSON.stringify(results));
  }
  if (docs) {
    if (process.exitCode) throw new Error("The run failed, so the docs are left as they were");
    (await import("./docs.mjs")).writeDocs(results);
  }
}

// The browsers are process groups of their own, which a signal to this process does not reach.
const stop = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stop.abort(new Error("Interrupted")));

try {
  const options = readOptions();
  if (options.help) console.log(USAGE);
  else await main(options, stop.signal);
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
