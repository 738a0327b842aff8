import type { Job } from "../job.js";
import { describeSummary, describeUnmatched, type Report, type Result, summarize } from "../results.js";
import { printable } from "../text.js";

const MESSAGE_SHOWN = 400;

function describeUnexpected({ test, status, message, reason }: Result): string {
  const name = test ?? "(the file)";
  if (status == "pass") return `UNEXPECTED PASS ${name}: remove its expected failure (${reason})`;
  return `${status.toUpperCase()} ${name}${message ? `: ${message.slice(0, MESSAGE_SHOWN)}` : ""}`;
}

export function printJob(runtime: string, jobs: Job[], job: Job, results: Result[]): void {
  const count = `${jobs.indexOf(job) + 1}/${jobs.length}`;
  const scope = job.assignment.scope == "jsshell" ? "" : ` (${job.assignment.scope})`;
  const summary = results.length ? describeSummary(summarize(results)) : "no test selected";
  console.log(printable(`[${runtime} ${count}] ${job.file.path}${scope}: ${summary}`));
  for (const result of results) if (!result.expected) console.log(`    ${printable(describeUnexpected(result))}`);
}

export function printEnd({ runtimes, unmatched, summary }: Report): void {
  console.log();
  for (const entry of unmatched) console.log(printable(describeUnmatched(entry)));
  for (const { name, version, summary } of runtimes)
    console.log(`${`${name} ${version ?? "(not started)"}`.trim()}: ${describeSummary(summary)}`);
  const skipped = summary.absent + summary.expectedFailures;
  console.log(`${summary.passed} passed, ${summary.failed} failed${skipped ? `, ${skipped} skipped` : ""}`);
}
