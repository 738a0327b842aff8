/**
 * Runs the conformance suite on the build and on its rivals, and writes docs/support.md.
 * `--reuse` keeps the results in .cache/support/ and runs only what is missing there.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { format } from "prettier";
import { ROOT } from "../test/support/bundle.js";
import { OURS, reportOf, RIVALS, RUNTIMES, SCORE_TIMEOUT_SECONDS, SETTINGS } from "./support-table-runs.mjs";

const { reuse } = parseArgs({ options: { reuse: { type: "boolean" } } }).values;

const text = (value) => value.replace(/[\\|*_<[\]]/g, "\\$&");
const table = (head, rows) => [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
const keyOf = ({ file, test }) => JSON.stringify([file, test]);

/** A test counts once, and passes if it does in every scope that has its API. */
function countsOf(results) {
  const present = results.filter(({ status }) => status != "absent");
  const total = new Set(present.map(keyOf)).size;
  const failed = new Set(present.filter(({ status }) => status != "pass").map(keyOf)).size;
  return { passed: total - failed, total };
}

function cellOf(results) {
  const { passed, total } = countsOf(results);
  if (!total) return results.length ? "absent" : "–";
  return passed == total ? `${passed}/${total}` : `**${passed}/${total}**`;
}

function supportTable(reports) {
  const titles = new Map(reports.flatMap(({ files }) => files.map(({ file, title }) => [file, title])));
  const rows = [...titles.keys()]
    .sort()
    .map((path) => [
      `[${text(titles.get(path))}](../wpt-style-tests/${path})`,
      ...reports.map(({ results }) => cellOf(results.filter(({ file }) => file == path))),
    ]);
  const head = ["API", ...RUNTIMES.map((name) => text(name.replace("+", " + ")))];
  return table(head, [...rows, ["All", ...reports.map(({ results }) => cellOf(results))]]);
}

function failureList(reports) {
  const failures = reports
    .flatMap(({ results }) => results)
    .filter(({ status }) => !["pass", "absent"].includes(status));
  const reasonOf = ({ reason }) => reason ?? "Not an expected failure.";
  const item = (reason) => {
    const where = (key) => [...new Set(failures.filter((one) => reasonOf(one) == reason).map((one) => one[key]))];
    return `- ${reason} (${text(where("file").join(", "))}; in ${text(where("runtime").join(", "))})`;
  };
  return [...new Set(failures.map(reasonOf))].map(item).join("\n") || "None.";
}

/** Every library is scored on the same tests, so one that a crash kept from running counts as failed. */
function scoreOf({ results }, reference) {
  const tests = new Set(reference.results.filter(({ test, status }) => test && status != "absent").map(keyOf));
  const passed = results.filter((result) => result.status == "pass" && tests.has(keyOf(result))).length;
  return `${passed}/${tests.size} (${Math.floor((100 * passed) / tests.size)}%)`;
}

async function scoreTable() {
  const rows = [];
  const references = new Map();
  for (const library of [OURS, ...Object.keys(RIVALS)]) {
    const manifest = library == OURS ? undefined : join(ROOT, "node_modules", library, "package.json");
    const row = [manifest ? `${library} ${JSON.parse(readFileSync(manifest, "utf8")).version}` : library];
    for (const setting of Object.values(SETTINGS)) {
      const report = await reportOf(library, setting, reuse);
      if (library == OURS) references.set(setting, report);
      row.push(scoreOf(report, references.get(setting)));
    }
    rows.push(row);
  }
  return table(["library", ...Object.keys(SETTINGS)], rows);
}

const reports = [];
for (const runtime of RUNTIMES) reports.push(await reportOf(OURS, { runtime }, reuse));
const runtimes = reports.map(({ runtimes }) => runtimes[0]);

const page = `# Support

The results of the [conformance suite](conformance.md) on \`dist/async-context.min.js\`, with no build plugin.
\`npm run support-table\` writes this page.

## APIs by runtime

A cell is the tests that pass, out of those whose API the runtime has. In a browser, a test must pass in every global that it
runs in: window and workers. "absent" means that the runtime lacks the API, and "–" that the file is not for that runtime.

${supportTable(reports)}

Versions: ${runtimes.flatMap(({ name, version }) => (name.includes("+") ? [] : `${name} ${version}`)).join(", ")}.

## What fails, and why

${failureList(reports)}

## Other libraries

The same suite, in a Chromium window and in Node. zone.js and simple-async-context ask for \`async\` functions to be compiled
away, so the middle column runs the tests after esbuild has done that.

${await scoreTable()}

The suite checks the proposal, which zone.js does not claim to follow: its listeners, for one, run in the context that added
them. It is run with its default patches, through [a thin adapter](../test/conformance/rivals/zone.js). The other two are run
as published. A test that a library's crash kept from running counts as failed, as does one that takes more than
${SCORE_TIMEOUT_SECONDS} seconds.
`;

writeFileSync(join(ROOT, "docs/support.md"), await format(page, { parser: "markdown" }));
console.log("Wrote docs/support.md");

const unexpected = runtimes.filter(({ summary }) => summary.failed).map(({ name }) => name);
if (unexpected.length) {
  console.error(`It has unexpected results, in ${unexpected.join(", ")}.`);
  process.exitCode = 1;
}
