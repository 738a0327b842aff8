/** The plugin's compile time beside Babel's async-to-generator, both with source maps. Usage: node bench/compile.mjs */
import { readdirSync, readFileSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import babel from "@babel/core";
import asyncToGenerator from "@babel/plugin-transform-async-to-generator";
import plugin from "async-context-polyfill/plugin";
import { buildSync } from "esbuild";
import { figure, formatRatio, table } from "./format.mjs";
import { median } from "./statistics.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const ROUNDS = 3;
const MEGABYTE = 1_000_000;

const { handler } = plugin.rollup().transform;
const babelOptions = { babelrc: false, configFile: false, compact: false, sourceMaps: true, inputSourceMap: false };
const COMPILERS = [
  (code) => handler.call({}, code, "/input.js"),
  (code) => babel.transformSync(code, { ...babelOptions, plugins: [asyncToGenerator] }),
];

const published = ["ky/distribution", "hono/dist", "p-queue/dist"].flatMap((folder) =>
  readdirSync(join(ROOT, "node_modules", folder), { recursive: true })
    .filter((name) => name.endsWith(".js") && !name.startsWith("cjs"))
    .map((name) => readFileSync(join(ROOT, "node_modules", folder, name), "utf8")),
);

const bundled = buildSync({
  stdin: {
    contents: `import ky from "ky"; import { Hono } from "hono"; import Queue from "p-queue"; use(ky, Hono, Queue);`,
    resolveDir: ROOT,
  },
  bundle: true,
  write: false,
}).outputFiles[0].text;

/** Whole copies of the bundle, to about `size` bytes; ten times the size is exactly ten times the copies. */
const fileOf = (megabytes) => bundled.repeat(Math.ceil(MEGABYTE / bundled.length) * megabytes);

const INPUTS = [
  [`ky, Hono and p-queue as published, ${published.length} files`, published],
  ["their bundle, repeated", [fileOf(1)]],
  ["ten times that", [fileOf(10)]],
];

function milliseconds(compile, files) {
  const start = performance.now();
  files.forEach(compile);
  return performance.now() - start;
}

for (const compile of COMPILERS) if (!compile(bundled).map.mappings) throw new Error("Nothing was compiled");

// The rounds alternate, so that a busy moment costs both compilers.
const samples = INPUTS.map(() => COMPILERS.map(() => []));
for (let round = 0; round < ROUNDS; round++) {
  INPUTS.forEach(([, files], row) =>
    COMPILERS.forEach((compile, column) => samples[row][column].push(milliseconds(compile, files))),
  );
}

const medians = samples.map((row) => row.map(median));
const lines = INPUTS.map(([title, files], row) => {
  const [ours, theirs] = medians[row];
  const size = Buffer.byteLength(files.join("")) / MEGABYTE;
  return [title, size.toFixed(1), figure(ours), figure(theirs), formatRatio(ours / theirs)];
});
console.log(table([["input", "MB", "plugin, ms", "Babel, ms", "plugin / Babel"], ...lines]));
console.log(`\nTen times the input takes ${formatRatio(medians[2][0] / medians[1][0])} the time.`);
console.log(`Median of ${ROUNDS}; Node ${process.version}, ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}.`);
