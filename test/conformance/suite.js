/** The suite on this package's build. The tests assert on its reports, and docs/support.md is written from them. */
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BARE_SHELLS, commandOf } from "../support/bare-shells.js";
import { ROOT } from "../support/bundle.js";
import { CURRENT_DATE } from "../support/workerd.js";
import { folderOf, POLYFILL, runBin, SHELLS, SUITE } from "./bin.js";

/** A second copy of loads/ lies in this folder, where the script tag gets `data-async-context-loads="thorough"`. */
export const THOROUGH = "thorough/";

/** An expected failure whose reason names the thorough mode holds only in the default one. */
const holdsWhenThorough = ({ file, reason }) => file.startsWith("loads/") && !/\bthorough\b/.test(reason);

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

function inputs(runtime) {
  const stored = storedFailures();
  const failures = [
    ...stored.failures.map((entry) => ({
      ...entry,
      runtimes: withSameBacking(withShells(entry.file, entry.runtimes)),
    })),
    ...stored.failures.filter(holdsWhenThorough).map((entry) => ({ ...entry, file: THOROUGH + entry.file })),
  ];
  const file = folderOf({
    "expected.json": JSON.stringify({ ...stored, failures }),
    "script.js": pageScript(),
  });
  cpSync(SUITE, file("tests"), { recursive: true });
  for (const folder of ["loads", "resources"])
    cpSync(join(SUITE, folder), file(`tests/${THOROUGH}${folder}`), { recursive: true });
  const script = SHELLS.includes(runtime.split("+")[0]) || runtime in BARE_SHELLS ? POLYFILL : file("script.js");
  return { script, tests: file("tests"), expect: file("expected.json") };
}

export const reportPath = (name) => join(ROOT, ".cache/support", `${name.replace(":", "-")}.json`);

export function runSuite(runtime, flags) {
  // A test that passes takes no longer for this timeout, and a busy machine does not fail it.
  const target = runtime in BARE_SHELLS ? { shell: commandOf(runtime) } : { runtime };
  const all = { ...inputs(runtime), ...target, timeout: 30, json: reportPath(runtime), ...flags };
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
