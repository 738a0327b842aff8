/** `npm run size`: the gzipped size of the two builds that have a budget, and what their bytes are spent on. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";

/** In gzipped bytes. `target` is the aim; `ceiling` is what the tests hold a build to while it misses that. */
export const BUDGETS = [
  { file: "async-context.min.js", target: 5000, ceiling: 8400 },
  { file: "edge/index.js", target: 2500, ceiling: 5000 },
];

const PARTS = [
  ["the objects", /spec\/|intrinsics/],
  ["promises and the tracker", /promise\//],
  ["install, options, undo", /src\/(install|backings|script|edge)|hosts\/(patch|bind)/],
  ["schedulers, callbacks, observers", /schedulers|callbacks|entries|constructors/],
  ["events and their tasks", /events|tasks|registration|abort-signal|requests|indexeddb/],
  ["streams", /streams/],
  ["element loads and frames", /loads|frames/],
  ["HTMLRewriter", /html-rewriter/],
];

const read = (file) => readFileSync(new URL(`../dist/${file}`, import.meta.url), "utf8");
const gzipped = (text) => gzipSync(text, { level: 9 }).length;

export const sizeOf = (file) => gzipped(read(file));

/** What the build would lose without each part: its text is cut out, by the source map, and the rest compressed again. */
function costOfParts(file) {
  const code = read(file);
  const starts = [];
  eachMapping(new TraceMap(read(`${file}.map`)), ({ generatedColumn, source }) =>
    starts.push([generatedColumn, source ?? ""]),
  );
  const without = (pattern) =>
    starts
      .map(([start, source], index) => (pattern.test(source) ? "" : code.slice(start, starts[index + 1]?.[0])))
      .join("");
  return Object.fromEntries(PARTS.map(([name, pattern]) => [name, gzipped(without(/$./)) - gzipped(without(pattern))]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const { file, target } of BUDGETS) {
    console.log(`${file}: ${sizeOf(file)} bytes gzipped (target ${target})`);
    console.table(costOfParts(file));
  }
}
