/** The suite on this package's build. The tests assert on its reports, and docs/support.md is written from them. */
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BARE_SHELLS, commandOf } from "../support/bare-shells.js";
import { ROOT } from "../support/bundle.js";
import { CURRENT_DATE } from "../support/workerd.js";
import { folderOf, POLYFILL, runBin, SHELLS, SUITE } from "./bin.js";

/**
 * Pages in this folder get the full tag, with `data-async-context-loads="thorough"`. It holds a second copy of loads/, and
 * of each file with a failure that the full tag mends.
 */
export const THOROUGH = "thorough/";

/** An expected failure whose reason names the full tag or the thorough mode holds only for the plain tag. */
const isPlainTags = ({ reason }) => /\bfull tag\b|\bthorough\b/.test(reason);

/** An expected failure in a runtime holds in these too, because they run on the same backing. */
const SAME_BACKING = {
  workerd: ["workerd+nodejs_als"],
  "workerd+nodejs_compat": [`workerd+${CURRENT_DATE}`],
};
const withSameBacking = (runtimes) => runtimes?.flatMap((name) => [name, ...(SAME_BACKING[name] ?? [])]);

/** The bare shells run on the patched backing too, but only the language's tests, and they report no rejections. */
const withShells = (file, runtimes) =>
  runtimes?.includes("workerd") && /^language\/(?!unhandled)/.test(file) ? [...runtimes, "shell"] : runtimes;

/** The tag that pages load, or in the thorough folder the full one, which alone has that mode. */
const pageScript = () => `if (globalThis.document?.URL.includes("/${THOROUGH}")) {
  document.currentScript.dataset.asyncContextLoads = "thorough";
  ${readFileSync(POLYFILL, "utf8")}
} else {
  ${readFileSync(join(ROOT, "dist/async-context.min.js"), "utf8")}
}`;

/** `expected/` has a file of expected failures for each folder of the suite. */
export function storedFailures() {
  const folder = join(ROOT, "test/conformance/expected");
  const files = readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));
  return { version: 1, failures: files.flatMap(({ failures }) => failures) };
}

/** The edge build runs under the name of workerd too, so a failure that is its alone says so in its reason. */
const isEdgeBuilds = ({ reason }) => /\bedge build\b/.test(reason);

function inputs(runtime, isEdgeBuild) {
  const stored = storedFailures();
  if (!isEdgeBuild) stored.failures = stored.failures.filter((entry) => !isEdgeBuilds(entry));
  const loads = readdirSync(join(SUITE, "loads")).map((name) => `loads/${name}`);
  const mended = stored.failures.filter(isPlainTags).map(({ file }) => file);
  // Only a page has a tag to choose.
  const repeated = new Set([...loads, ...mended].filter((path) => path.endsWith(".window.js")));
  const failures = [
    ...stored.failures.map((entry) => ({
      ...entry,
      runtimes: withSameBacking(withShells(entry.file, entry.runtimes)),
    })),
    ...stored.failures
      .filter((entry) => repeated.has(entry.file) && !isPlainTags(entry))
      .map((entry) => ({ ...entry, file: THOROUGH + entry.file })),
  ];
  const file = folderOf({
    "expected.json": JSON.stringify({ ...stored, failures }),
    "script.js": pageScript(),
  });
  cpSync(SUITE, file("tests"), { recursive: true });
  for (const path of [...repeated, "resources", "dom/resources"])
    cpSync(join(SUITE, path), file(`tests/${THOROUGH}${path}`), { recursive: true });
  const script = SHELLS.includes(runtime.split("+")[0]) || runtime in BARE_SHELLS ? POLYFILL : file("script.js");
  return { script, tests: file("tests"), expect: file("expected.json") };
}

export const reportPath = (name) => join(ROOT, ".cache/support", `${name.replace(":", "-")}.json`);

export function runSuite(runtime, flags) {
  // A test that passes takes no longer for this timeout, and a busy machine does not fail it.
  const target = runtime in BARE_SHELLS ? { shell: commandOf(runtime) } : { runtime };
  const all = {
    ...inputs(runtime, flags?.script == join(ROOT, "dist/edge/index.js")),
    ...target,
    timeout: 30,
    json: reportPath(runtime),
    ...flags,
  };
  rmSync(all.json, { force: true });
  return runBin(all);
}

export async function assertConforms(t, runtime, flags) {
  const { code, stdout, stderr, report } = await runSuite(runtime, flags);
  const lines = stdout.trim().split("\n");
  assert.equal(code, 0, [...lines.filter((line) => !/^\[.* 0 failed/.test(line)), stderr].join("\n"));
  assert.ok(report.summary.passed > 0);
  t.diagnostic(lines.at(-2));
}
