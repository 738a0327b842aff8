/** `npm test`: sets up what is missing, then runs the files that start a browser in turn, and the others beside them. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs, stripVTControlCharacters } from "node:util";
import { spawnInBackground } from "./background.mjs";
import { ensureDependencies } from "./ensure-dependencies.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// WebKitGTK would otherwise scan its media plugins at each start.
process.env.GST_REGISTRY ??= resolve(".cache/gstreamer-registry.bin");

const FILE_LIMIT_MS = 15 * 60_000;
const LAUNCHER = join("test", "support", "browsers.js");
/** This file starts no browser, but needs the engines' shells, which are installed with the browsers. */
const BARE_SHELLS = join("test", "conformance", "bare-shells.node.test.js");

const { values, positionals } = parseArgs({ options: { "every-browser": { type: "boolean" } }, allowPositionals: true });
if (values["every-browser"]) process.env.EVERY_BROWSER = "1";

// `npm test -- install plugin` runs those folders of test/ alone.
const known = readdirSync("test");
const areas = positionals.length ? positionals : known;
for (const area of areas) {
  if (!known.includes(area)) {
    console.error(`There is no test/${area}; known: ${known.join(", ")}`);
    process.exit(2);
  }
}

const testFiles = (suffix) =>
  areas
    .flatMap((area) => readdirSync(join("test", area), { recursive: true }).map((file) => join("test", area, file)))
    .filter((file) => file.endsWith(suffix) && !file.includes("node_modules"))
    .sort();

function startsBrowser(file) {
  const imported = new Set([file]);
  for (const importer of imported) {
    const [imports] = lexer.parse(readFileSync(importer, "utf8"));
    const paths = imports.map(({ specifier }) => specifier).filter((specifier) => /^\..*\.m?js$/.test(specifier));
    for (const path of paths.map((path) => join(dirname(importer), path))) if (existsSync(path)) imported.add(path);
  }
  return imported.has(LAUNCHER);
}

/** A job is the arguments of a Node process, and a way to read its counts from what it printed. */
const nodeJob = (file) => ({
  name: file,
  args: ["--test-reporter=spec", file],
  count(output) {
    const last = (label) => Number([...output.matchAll(new RegExp(`^ℹ ${label} (\\d+)$`, "gm"))].at(-1)?.[1] ?? 0);
    return { passed: last("pass"), failed: last("fail") + last("cancelled"), skipped: last("skipped") + last("todo") };
  },
});

const pagesJob = (files) => ({
  name: "test/**/*.browser.test.js",
  args: ["node_modules/@web/test-runner/dist/bin.js", "--static-logging", ...files],
  count(output) {
    const lines = output.matchAll(/^(\w+):.* test files \| (\d+) passed, (\d+) failed(?:, (\d+) skipped)?/gm);
    const lastOfEachBrowser = [...new Map([...lines].map((line) => [line[1], line])).values()];
    const sum = (column) => lastOfEachBrowser.reduce((total, line) => total + Number(line[column] ?? 0), 0);
    return { passed: sum(2), failed: sum(3), skipped: sum(4) };
  },
});

const describeCounts = ({ passed, failed, skipped }) =>
  `${passed} passed, ${failed} failed${skipped ? `, ${skipped} skipped` : ""}`;

/** Prints a line for a job that passes, and all the output of one that does not. */
async function run({ name, args, count }, launch) {
  const start = performance.now();
  const child = launch(process.execPath, args, { stdio: ["ignore", "pipe", "pipe"], timeout: FILE_LIMIT_MS });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const [code, signal] = await once(child, "close");
  const counts = count(stripVTControlCharacters(output));
  // A file that crashes, or runs no test, is a failure too.
  if (code !== 0 || !counts.passed) counts.failed ||= 1;
  if (counts.failed) console.log(`\n${output}\n${name} ended with ${signal ?? `code ${code}`}`);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(`${counts.failed ? "✖" : "✔"} ${seconds.padStart(5)} s  ${name}: ${describeCounts(counts)}`);
  return { name, ...counts };
}

ensureDependencies();
const lexer = await import("es-module-lexer");
await lexer.init();

const [pages, files] = [testFiles(".browser.test.js"), testFiles(".node.test.js")];
const withBrowser = [...(pages.length ? [pagesJob(pages)] : []), ...files.filter(startsBrowser).map(nodeJob)];
const withoutBrowser = files.filter((file) => !startsBrowser(file) && file != BARE_SHELLS).map(nodeJob);

const results = [];
async function drain(queue, launch) {
  while (queue.length) results.push(await run(queue.shift(), launch));
}

async function browserLane() {
  const [code] = await once(spawn(process.execPath, ["scripts/setup-browsers.mjs"], { stdio: "inherit" }), "close");
  if (files.includes(BARE_SHELLS)) withoutBrowser.push(nodeJob(BARE_SHELLS));
  if (code === 0) await drain(withBrowser, spawn);
  else results.push({ name: "the set-up of the browsers", passed: 0, failed: 1, skipped: 0 });
  await drain(withoutBrowser, spawn);
}

// The browsers' lane is the longer, so the other takes only the time that it leaves.
await Promise.all([browserLane(), drain(withoutBrowser, spawnInBackground)]);

const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
console.log();
for (const { name, failed } of results) if (failed) console.log(`Failed: ${name}`);
console.log(
  `Tests: ${describeCounts({ passed: total("passed"), failed: total("failed"), skipped: total("skipped") })}`,
);
process.exitCode = total("failed") || !total("passed") ? 1 : 0;
