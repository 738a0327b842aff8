/**
 * The package's entries. The build's inputs follow from this list, and so do `exports` and `typesVersions` in
 * package.json, which `npm run entries` rewrites.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const EDGE = ["workerd", "edge-light"];

/** A library reaches the context through the main entry, so it has an edge build that imports the edge one. */
const library = (path, source = `src/libraries/${path}/index.ts`) => ({ path, source, part: "libraries", edge: EDGE });

/**
 * - `path` is what follows the package's name in an import.
 * - `part` names the file of scripts/build/ that builds `source`.
 * - `edge` lists the export conditions that select `dist/edge/`, which is built from `edgeSource` if there is one.
 * - `productionSource` is what the export condition `production` selects in place of `source`.
 * - `isUntyped` marks an entry that only compiled code imports.
 */
export const ENTRIES = [
  { path: "", source: "src/entries/index.ts", part: "core", edge: EDGE, edgeSource: "src/entries/edge.ts" },
  {
    path: "install",
    source: "src/entries/install.ts",
    part: "core",
    edge: ["workerd"],
    edgeSource: "src/entries/edge-install.ts",
  },
  { path: "plugin", source: "src/plugin/index.ts", part: "plugin" },
  { path: "plugin/loader", source: "src/plugin/loader.ts", part: "plugin" },
  { path: "plugin/runtime", source: "src/plugin/runtime/index.ts", part: "plugin", isUntyped: true },
  library("async-hooks"),
  library("async-hooks/global", "src/libraries/async-hooks/global.ts"),
  library("context"),
  { ...library("debug"), productionSource: "src/libraries/debug/production.ts" },
  library("errors"),
  library("fake-timers"),
  library("opentelemetry"),
  { path: "optional", source: "src/libraries/optional/index.ts", part: "libraries" },
  library("propagation"),
  library("react"),
  library("sentry"),
  library("thenables"),
];

/** The script tags, by their file's name in `dist/`. */
export const SCRIPTS = {
  "async-context.min.js": "src/entries/script.ts",
  "async-context.full.min.js": "src/entries/script-full.ts",
};

/** The name of an entry's files in `dist/`, without the extension. */
export const fileOf = ({ path }) => path.replace("/", "-") || "index";

/** Rollup's `input` for the entries that `isWanted` accepts. */
export const inputOf = (isWanted) =>
  Object.fromEntries(
    ENTRIES.filter(isWanted).flatMap((entry) => [
      [fileOf(entry), entry.source],
      ...(entry.productionSource ? [[`${fileOf(entry)}-production`, entry.productionSource]] : []),
    ]),
  );

function conditionsOf(entry) {
  const file = fileOf(entry);
  if (entry.isUntyped) return { import: `./dist/${file}.js`, require: `./dist/${file}.cjs` };
  const target = (types, script) => ({ types: `./dist/${file}.${types}`, default: `./dist/${script}` });
  const formatsOf = (script) => ({ import: target("d.ts", `${script}.js`), require: target("d.cts", `${script}.cjs`) });
  const formatsIn = (folder) => ({
    ...(entry.productionSource && { production: formatsOf(`${folder}${file}-production`) }),
    ...formatsOf(folder + file),
  });
  return {
    ...Object.fromEntries((entry.edge ?? []).map((condition) => [condition, formatsIn("edge/")])),
    ...formatsIn(""),
  };
}

/** The fields of package.json that follow from the list. */
export function manifestFields() {
  const files = [...Object.keys(SCRIPTS).map((file) => `./dist/${file}`), "./package.json"];
  const typed = ENTRIES.filter(({ path, isUntyped }) => path && !isUntyped);
  return {
    exports: Object.fromEntries([
      ...ENTRIES.map((entry) => [entry.path ? `./${entry.path}` : ".", conditionsOf(entry)]),
      ...files.map((file) => [file, file]),
    ]),
    typesVersions: { "*": Object.fromEntries(typed.map((entry) => [entry.path, [`./dist/${fileOf(entry)}.d.cts`]])) },
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const manifest = new URL("../package.json", import.meta.url);
  const updated = { ...JSON.parse(readFileSync(manifest, "utf8")), ...manifestFields() };
  writeFileSync(manifest, JSON.stringify(updated, null, 2) + "\n");
}
