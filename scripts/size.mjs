/** `npm run size`: the gzipped size of the builds that have a ceiling, and what the script tag's bytes are spent on. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import { transformSync } from "esbuild";

/**
 * In gzipped bytes. `target` is what the build is meant to stay under: for the tag, the size of zone.js. A miss is
 * reported. `ceiling` is a little over today's size, and a test fails above it, so that no build grows unnoticed.
 */
export const LIMITS = {
  "async-context.min.js": { target: 13_010, ceiling: 14_300 },
  "edge/index.js": { target: 8_500, ceiling: 9_850 },
};

const read = (file) => readFileSync(new URL(`../dist/${file}`, import.meta.url), "utf8");
const gzipped = (text) => gzipSync(text, { level: 9 }).length;

/** A module is measured as a user's bundler ships it. */
export const sizeOf = (file) =>
  gzipped(file.endsWith(".min.js") ? read(file) : transformSync(read(file), { minify: true, format: "esm" }).code);

export function describeSize(file) {
  const size = sizeOf(file);
  const target = LIMITS[file]?.target;
  const verdict = size < target ? "met" : `MISSED by ${size - target}`;
  return `${file}: ${size} bytes gzipped${target ? `; the target of ${target} is ${verdict}` : ""}`;
}

/** What the script would lose without each folder: its text is cut out, by the source map, and the rest compressed. */
function costOfFolders(file) {
  const code = read(file);
  const starts = [];
  eachMapping(new TraceMap(read(`${file}.map`)), ({ generatedColumn, source }) =>
    starts.push([generatedColumn, /src\/(.*)\//.exec(source)?.[1] ?? ""]),
  );
  const without = (cut) =>
    gzipped(
      starts
        .map(([start, folder], index) => (folder === cut ? "" : code.slice(start, starts[index + 1]?.[0])))
        .join(""),
    );
  const folders = [...new Set(starts.map(([, folder]) => folder))].filter(Boolean).sort();
  return Object.fromEntries(folders.map((folder) => [folder, without() - without(folder)]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const file of [...Object.keys(LIMITS), "async-context.full.min.js"]) console.log(describeSize(file));
  console.table(costOfFolders("async-context.min.js"));
}
