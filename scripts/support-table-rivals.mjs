/** Scores other libraries on the conformance suite, for docs/support.md. */
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { folderOf, POLYFILL, runBin, SUITE } from "../test/conformance/bin.js";
import { bundle, ROOT } from "../test/support/bundle.js";

/** Each rival's source is a module that exports `AsyncContext`. */
const RIVALS = {
  "zone.js": 'export * from "./test/conformance/rivals/zone.js";',
  "@webfill/async-context": 'export { default as AsyncContext } from "@webfill/async-context";',
  "simple-async-context": 'export { AsyncContext } from "simple-async-context";',
  "als-browser": 'export * from "./test/conformance/rivals/als-browser.js";',
  // This one is not a dev dependency, because some mirrors of the registry lack it and `npm ci` would fail there.
  "async-context-tc39": 'export { AsyncContext } from "async-context-tc39";',
};

function versionOf(name) {
  const manifest = join(ROOT, "node_modules", name, "package.json");
  if (!existsSync(manifest)) throw new Error(`To score ${name}, first run: npm install --no-save ${name}`);
  return JSON.parse(readFileSync(manifest, "utf8")).version;
}

/** The first cell of each rival's row. It throws if one is not installed. */
export const rivalTitles = () => Object.keys(RIVALS).map((name) => `${name} ${versionOf(name)}`);

/** A library that breaks an API hangs its tests, and each waits this long. */
export const SCORE_TIMEOUT_SECONDS = 5;

function compiledSuite() {
  const copy = folderOf()();
  cpSync(SUITE, copy, { recursive: true });
  const supported = { "async-await": false, "async-generator": false, "for-await": false };
  for (const path of readdirSync(copy, { recursive: true })) {
    if (!/\.(any|window)\.js$|helpers\.js$/.test(path)) continue;
    const source = readFileSync(join(copy, path), "utf8");
    const meta = source.match(/^\/\/ META:.*/gm) ?? [];
    writeFileSync(join(copy, path), [...meta, transformSync(source, { supported }).code].join("\n"));
  }
  return copy;
}

const FOR_NODE = {
  platform: "node",
  banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
  plugins: [
    {
      name: "zone-for-node",
      setup: (build) =>
        build.onResolve({ filter: /^zone\.js$/ }, ({ kind }) =>
          build.resolve("zone.js/node", { kind, resolveDir: ROOT }),
        ),
    },
  ],
};

/** The tests that `script` passes, and those whose API the runtime has. */
async function run(script, flags) {
  const { report, stderr } = await runBin({ script, timeout: SCORE_TIMEOUT_SECONDS, ...flags });
  if (!report || report.problems.length) throw new Error(`The suite did not run: ${stderr}`);
  const namesOf = (isWanted) => report.results.filter(isWanted).map(({ file, test }) => `${file}: ${test}`);
  return {
    passed: new Set(namesOf(({ status }) => status == "pass")),
    present: namesOf(({ test, status }) => test && status != "absent"),
  };
}

/** The rows of the table, its head first. */
export async function scoreRows() {
  // The rivals ask their users to compile `async` away, so they are also scored that way.
  const settings = {
    Chromium: { runtime: "chromium", scope: "window" },
    "Chromium, compiled": { runtime: "chromium", scope: "window", tests: compiledSuite() },
    Node: { runtime: "node" },
  };
  const rows = ["async-context-polyfill", ...rivalTitles()].map((title) => [title]);
  for (const [title, flags] of Object.entries(settings)) {
    console.log(`Scoring in ${title}`);
    const runs = [await run(POLYFILL, flags)];
    for (const source of Object.values(RIVALS)) {
      const script = await bundle({ source }, flags.runtime == "node" ? FOR_NODE : {});
      runs.push(await run(folderOf({ "rival.mjs": script })("rival.mjs"), flags));
    }
    // Each is scored on the same tests, so one that a crash kept from running counts as failed.
    const [{ present }] = runs;
    runs.forEach(({ passed }, index) =>
      rows[index].push(`${present.filter((name) => passed.has(name)).length}/${present.length}`),
    );
  }
  return [["library", ...Object.keys(settings)], ...rows];
}
