/** One page with no script and no request: a matrix of tests by runtime. */
import { describeSummary, describeUnmatched, type Report, type Result, verdictOf } from "../results.js";
import { escapeHtml } from "../text.js";

const STYLE = `
:root { color-scheme: light dark; font: 14px/1.4 system-ui, sans-serif; }
body { margin: 1.5rem; }
table { border-collapse: separate; border-spacing: 0; width: 100%; margin-top: 1rem; }
th, td { padding: 0.25rem 0.5rem; border-bottom: 1px solid #8884; text-align: left; vertical-align: top; }
thead th { position: sticky; top: 0; background: Canvas; border-bottom: 2px solid #888; }
th[scope=row] { font-weight: normal; overflow-wrap: anywhere; min-width: 20rem; }
th[scope=rowgroup] { background: #8882; }
small { font-weight: normal; opacity: 0.75; }
thead small { display: block; }
summary { cursor: pointer; white-space: nowrap; }
details p { margin: 0.25rem 0; min-width: 14rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.passed { background: #2a43; }
.failed { background: #e336; font-weight: bold; }
.failed p { font-weight: normal; }
.expectedFailures { background: #ea04; }
body:has(:checked) :is(tbody, tbody tr:has(td)):not(:has(.failed, .expectedFailures)) { display: none; }`;

function groupBy<T, K>(items: T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

function labelOf({ status, reason }: Result): string {
  if (!reason) return status;
  return status == "pass" ? "unexpected pass" : `expected ${status}`;
}

/** One test in one runtime: the worst of its scopes, and each scope's message behind it. */
function cell(results: Result[]): string {
  const worst = ["failed", "expectedFailures", "passed", "absent"]
    .map((verdict) => results.find((result) => verdictOf(result) == verdict))
    .find(Boolean);
  if (!worst) return '<td title="does not run here">–</td>';
  const open = `<td class="${verdictOf(worst)}" title="${escapeHtml(results.map(({ scope }) => scope).join(", "))}">`;
  if (results.every(({ status, expected }) => status == "pass" && expected)) return `${open}pass</td>`;
  const notes = results.map((result) => {
    const lines = [`${result.scope}: ${labelOf(result)}`, result.message, result.reason];
    return `<p>${escapeHtml(lines.filter(Boolean).join("\n"))}</p>`;
  });
  return `${open}<details><summary>${escapeHtml(labelOf(worst))}</summary>${notes.join("")}</details></td>`;
}

export function renderHtml({ script, runtimes, files, results, problems, unmatched, summary }: Report): string {
  const byFile = groupBy(results, ({ file }) => file);
  const row = ([test, ofTest]: [string | null, Result[]]) =>
    `<tr><th scope="row">${escapeHtml(test ?? "(the file)")}</th>` +
    runtimes.map(({ name }) => cell(ofTest.filter(({ runtime }) => runtime == name))).join("") +
    "</tr>";
  const section = ({ file, title }: Report["files"][number]) =>
    `<tbody><tr><th scope="rowgroup" colspan="${runtimes.length + 1}">${escapeHtml(title)} <small>${escapeHtml(file)}</small></th></tr>
${[...groupBy(byFile.get(file) ?? [], ({ test }) => test)].map(row).join("\n")}</tbody>`;
  const heading = (runtime: Report["runtimes"][number]) =>
    `<th scope="col">${escapeHtml(runtime.name)}<small>${escapeHtml(runtime.version ?? "")}</small><small>${describeSummary(runtime.summary)}</small></th>`;
  const notices = [...problems, ...unmatched.map(describeUnmatched)];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>AsyncContext conformance</title>
<style>${STYLE}</style>
<h1>AsyncContext conformance</h1>
<p>${script ? `<code>${escapeHtml(script)}</code>` : "The bare engine"}: ${describeSummary(summary)}.</p>
${notices.map((notice) => `<p class="failed">${escapeHtml(notice)}</p>`).join("\n")}
<label><input type="checkbox"> Show only failures</label>
<table>
<thead><tr><th scope="col">Test</th>${runtimes.map(heading).join("")}</tr></thead>
${files.map(section).join("\n")}
</table>
</html>
`;
}
