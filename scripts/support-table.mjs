/**
 * Runs the conformance suite on the build, and writes docs/support.md.
 * `--reuse` takes the reports that `npm test` or an earlier run left in .cache/support/, and runs only what is missing.
 * `--rivals` also scores the other libraries, which is slow. Without it their section stays as it is.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { SHELLS } from "../test/conformance/bin.js";
import { reportPath, runSuite, THOROUGH } from "../test/conformance/suite.js";
import { BARE_SHELLS } from "../test/support/bare-shells.js";
import { BROWSER_NAMES } from "../test/support/browsers.js";
import { ROOT } from "../test/support/bundle.js";
import { COMPATIBILITY_DATE, CURRENT_DATE } from "../test/support/workerd.js";
import { SETUPS, sweep } from "../test/patches/workerd/sweep.js";
import { rivalTitles, SCORE_TIMEOUT_SECONDS, scoreRows } from "./support-table-rivals.mjs";

const { reuse, rivals } = parseArgs({ options: { reuse: { type: "boolean" }, rivals: { type: "boolean" } } }).values;

// A missing rival should stop the script now, and not after the long run.
if (rivals) rivalTitles();

const PAGE = join(ROOT, "docs/support.md");
const RIVALS_HEADING = "## Other libraries";
const WORKERDS = Object.keys(SETUPS);
const HOSTS = [...new Set([...BROWSER_NAMES, ...WORKERDS, ...SHELLS])];
const ENGINES = Object.keys(BARE_SHELLS);
const RUNTIMES = [...HOSTS, ...ENGINES];

const unique = (values) => [...new Set(values)];
const text = (value) => value.replace(/[\\|*<[\]]/g, "\\$&");
const line = (cells) => `| ${cells.join(" | ")} |`;
const table = ([head, ...rows]) => [line(head), `|${"---|".repeat(head.length)}`, ...rows.map(line)].join("\n");
const failuresIn = (results) => results.filter(({ status }) => status != "pass" && status != "absent");

async function reportOf(runtime) {
  if (reuse && existsSync(reportPath(runtime))) return JSON.parse(readFileSync(reportPath(runtime), "utf8"));
  console.log(`Running ${runtime}`);
  const { report, stderr } = await runSuite(runtime);
  if (!report) throw new Error(`The suite did not run in ${runtime}: ${stderr}`);
  return report;
}

/** A test counts once, and passes if it does in each scope that has its API. */
function cellOf(results) {
  const count = (some) => new Set(some.map(({ file, test }) => `${file}: ${test}`)).size;
  const total = count(results.filter(({ status }) => status != "absent"));
  const failed = count(failuresIn(results));
  return !total ? "–" : failed ? `**${total - failed}/${total}**` : total;
}

const titleOf = (runtime) => BARE_SHELLS[runtime]?.title ?? runtime.replace("workerd+", "+");

function resultsTable(allResults, runtimes) {
  const results = allResults.filter(({ runtime }) => runtimes.includes(runtime));
  const folderOf = ({ file }) => file.slice(0, file.lastIndexOf("/"));
  const titles = { loads: "loads (default)", [`${THOROUGH}loads`]: "loads (thorough)" };
  const row = (title, some) => [
    title,
    ...runtimes.map((name) => cellOf(some.filter(({ runtime }) => runtime == name))),
  ];
  const rows = unique(results.map(folderOf)).map((folder) =>
    row(
      titles[folder] ?? (folder.startsWith(THOROUGH) ? `${folder.slice(THOROUGH.length)} (full tag)` : folder),
      results.filter((result) => folderOf(result) == folder),
    ),
  );
  return table([["tests", ...runtimes.map(titleOf)], ...rows.sort()]);
}

function describeRuntimes(names) {
  if (names.length == RUNTIMES.length) return "all";
  const groupOf = (name) =>
    Object.entries({ browsers: BROWSER_NAMES, workerd: WORKERDS, "the engines' shells": ENGINES }).find(
      ([, members]) => members.includes(name) && members.every((member) => names.includes(member)),
    )?.[0];
  const nameOf = (name) => (name == "workerd" ? "workerd (no flag)" : titleOf(name));
  return unique(names.map((name) => groupOf(name) ?? nameOf(name))).join(", ");
}

function failuresTable(results) {
  const reasonOf = ({ reason }) => reason ?? "Not an expected failure.";
  const failures = failuresIn(results);
  const link = (file) => `[${/([^/.]+)[^/]*$/.exec(file)[1]}](../wpt-style-tests/${file})`;
  const rows = unique(failures.map(reasonOf)).map((reason) => {
    const some = failures.filter((failure) => reasonOf(failure) == reason);
    const files = unique(some.map(({ file }) => file.replace(THOROUGH, "")));
    return [files.map(link).join(", "), describeRuntimes(unique(some.map(({ runtime }) => runtime))), text(reason)];
  });
  return table([["tests", "in", "why"], ...rows]);
}

/** A row for each API and outcome. */
async function workersTable() {
  const sweeps = [];
  for (const options of Object.values(SETUPS)) sweeps.push(await sweep(options));
  const rows = new Map();
  sweeps[0].forEach(({ api, member }, index) => {
    const reads = sweeps.map((probes) => text(probes[index].actual));
    const read = unique(reads).length == 1 ? reads[0] : reads.join(" / ");
    const key = `${api}: ${read}`;
    rows.set(key, { api, read, members: [...(rows.get(key)?.members ?? []), text(member)] });
  });
  return table([
    ["API", "members", "read"],
    ...[...rows.values()].map((row) => [row.api, row.members.join(", "), row.read]),
  ]);
}

async function rivalsSection() {
  if (!rivals) return RIVALS_HEADING + readFileSync(PAGE, "utf8").split(RIVALS_HEADING)[1];
  return `${RIVALS_HEADING}

This table runs the same suite on other libraries. A cell counts the tests that pass in a page or in Node, where each
test has ${SCORE_TIMEOUT_SECONDS} seconds. \`npm run support-table -- --rivals\` writes it.

In a browser they cannot follow a native \`await\`, so the column "compiled" runs the tests with \`async\` compiled away.
async-context-tc39 and als-browser also offer helpers to put around each \`await\` by hand, which the tests do not use.
zone.js and als-browser do not claim to follow the proposal, and run through [adapters](../test/conformance/rivals).

${table(await scoreRows())}
`;
}

const reports = [];
for (const runtime of RUNTIMES) reports.push(await reportOf(runtime));
const results = reports.flatMap((report) => report.results);
const runtimes = reports.map((report) => report.runtimes[0]);

writeFileSync(
  PAGE,
  `# Support

This page shows where a context flows, as measured by the [conformance suite](conformance.md). The suite ran on the plain
script tag in browsers and on the full one elsewhere, without the build plugin. \`npm run support-table\` writes the page.
After \`npm test\`, add \`-- --reuse\` to take the results of that run.

## Browsers and servers

Each row is a folder of the suite. A plain number means that all of that many tests pass. A bold fraction means that
some fail, and the reasons are [below](#what-fails-and-why). Tests of an API that the runtime lacks are not counted.

The column "workerd" has no compatibility flag and the date ${COMPATIBILITY_DATE}. A column that starts with \`+\` is workerd
with that flag or date. "Thorough" is the option [\`loads: "thorough"\`](install.md), which needs the full tag.

${resultsTable(results, HOSTS)}

Versions: ${runtimes.flatMap(({ name, version }) => (name.includes("+") || !version ? [] : `${name} ${version}`)).join(", ")}.

## The engines' shells

A [bare engine](engines.md) has none of the web's APIs, so it runs only the tests of the language and of the proposal's
objects. QuickJS is the build in \`quickjs-emscripten\`, and the other two are Debian's \`jsc\` and \`js102\`.

${resultsTable(results, ENGINES)}

## What fails, and why

${failuresTable(results)}

## Workers

This table shows what a read gives in or after each of workerd's own APIs, with overlapping requests and real bindings.
"Context" is the caller's value, and "default" is the variable's default. Where the set-ups differ, a cell lists them in
this order: no flag / \`nodejs_als\` / \`nodejs_compat\` / the date ${CURRENT_DATE}.

${await workersTable()}

${await rivalsSection()}`,
);
console.log("Wrote docs/support.md");

const unexpected = reports.filter(({ summary, problems }) => summary.failed || problems.length);
if (unexpected.length) {
  console.error(`It has unexpected results, in ${unexpected.map(({ runtimes }) => runtimes[0].name).join(", ")}.`);
  process.exitCode = 1;
}
