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
import { BROWSER_NAMES } from "../test/support/browsers.js";
import { ROOT } from "../test/support/bundle.js";
import { SETUPS, sweep } from "../test/patches/workerd/sweep.js";
import { SCORE_TIMEOUT_SECONDS, scoreRows } from "./support-table-rivals.mjs";

const { reuse, rivals } = parseArgs({ options: { reuse: { type: "boolean" }, rivals: { type: "boolean" } } }).values;

const PAGE = join(ROOT, "docs/support.md");
const RIVALS_HEADING = "## Other libraries";
const WORKERDS = Object.keys(SETUPS);
const RUNTIMES = [...new Set([...BROWSER_NAMES, ...WORKERDS, ...SHELLS])];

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

function resultsTable(results) {
  const folderOf = ({ file }) => file.slice(0, file.lastIndexOf("/"));
  const titles = { loads: "loads (default)", [`${THOROUGH}loads`]: "loads (thorough)" };
  const row = (title, some) => [
    title,
    ...RUNTIMES.map((name) => cellOf(some.filter(({ runtime }) => runtime == name))),
  ];
  const rows = unique(results.map(folderOf)).map((folder) =>
    row(
      titles[folder] ?? folder,
      results.filter((result) => folderOf(result) == folder),
    ),
  );
  return table([["tests", ...RUNTIMES.map((name) => name.replace("workerd+", "+"))], ...rows.sort()]);
}

function describeRuntimes(names) {
  if (names.length == RUNTIMES.length) return "all";
  const groupOf = (name) =>
    Object.entries({ browsers: BROWSER_NAMES, workerd: WORKERDS }).find(
      ([, members]) => members.includes(name) && members.every((member) => names.includes(member)),
    )?.[0];
  const nameOf = (name) => (name == "workerd" ? "workerd (no flag)" : name.replace("workerd+", "+"));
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

Tests passed in a window and in Node, each within ${SCORE_TIMEOUT_SECONDS} seconds (\`npm run support-table -- --rivals\`).
"Compiled" has \`async\` compiled away, as zone.js and simple-async-context ask. zone.js, which does not claim to follow the
proposal, runs through [an adapter](../test/conformance/rivals/zone.js).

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

The [conformance suite](conformance.md) on the plain script tag in browsers and the full one elsewhere, with no plugin.
\`npm run support-table\` writes this page; after \`npm test\`, add \`-- --reuse\`.

A cell counts the tests that pass, of those whose API the runtime has. A \`+\` column is workerd with that flag.
"Thorough" is [\`loads: "thorough"\`](install.md), on the full tag.

${resultsTable(results)}

Versions: ${runtimes.flatMap(({ name, version }) => (name.includes("+") ? [] : `${name} ${version}`)).join(", ")}.

## What fails, and why

${failuresTable(results)}

## Workers

What a read gives in workerd's own APIs, with overlapping requests and real bindings. Where flags matter, the order is
none / \`nodejs_als\` / \`nodejs_compat\`.

${await workersTable()}

${await rivalsSection()}`,
);
console.log("Wrote docs/support.md");

const unexpected = reports.filter(({ summary, problems }) => summary.failed || problems.length);
if (unexpected.length) {
  console.error(`It has unexpected results, in ${unexpected.map(({ runtimes }) => runtimes[0].name).join(", ")}.`);
  process.exitCode = 1;
}
