import { accessSync, constants, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { messageOf, SetupError } from "./errors.js";
import { expectationsIn, judge, readExpectations, unmatchedIn } from "./expectations.js";
import { applyFilters } from "./filter.js";
import { readImplementation } from "./implementation.js";
import { HELP, type Options, readOptions } from "./options.js";
import { renderHtml } from "./report/html.js";
import { printEnd, printJob } from "./report/terminal.js";
import { type Report, type Result, summarize } from "./results.js";
import { jobsOf, runJobs } from "./run.js";
import { findRuntime } from "./runtimes/index.js";
import { findShells } from "./runtimes/shell.js";
import { startServer } from "./server/server.js";
import { Site } from "./server/site.js";
import { readSuite } from "./suite.js";

/** Before the run, so that a mistyped path costs neither the run's results nor an input. */
function checkOutputs({ json, html, script, expect }: Options): void {
  const taken = [script, expect].flatMap((path) => (path ? [resolve(path)] : []));
  for (const path of [json, html].filter((path) => path !== undefined)) {
    try {
      if (taken.includes(resolve(path))) throw new Error("another option names the same file");
      taken.push(resolve(path));
      mkdirSync(dirname(path), { recursive: true });
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new Error("it is a folder");
      accessSync(existing ? path : dirname(path), constants.W_OK);
    } catch (error) {
      throw new SetupError(`Cannot write ${path}: ${messageOf(error)}.`);
    }
  }
}

async function runSuite(options: Options): Promise<Report> {
  const implementation = options.script === undefined ? undefined : readImplementation(options.script);
  const expectations = options.expect === undefined ? [] : readExpectations(options.expect);
  const suite = readSuite(options.tests);
  const { files, select } = applyFilters(suite.tests, options.filters);
  const runtimes = [...(await Promise.all(options.runtimes.map(findRuntime))), ...findShells(options.shells)];
  const site = new Site(suite, implementation);
  const plan = { ...options, site, files, server: await startServer(site) };

  const results: Result[] = [];
  const problems: string[] = [];
  const versions = new Map<string, string | null>();
  const hasBailed = () => !!options.bail && results.some(({ expected }) => !expected);
  for (const runtime of runtimes) {
    if (hasBailed()) break;
    const jobs = jobsOf(runtime, plan);
    try {
      const version = await runJobs(runtime, jobs, plan, (job, outcomes, version) => {
        const expected = expectationsIn(expectations, { name: runtime.name, version });
        const place = { runtime: runtime.name, file: job.file.path, scope: job.assignment.scope };
        const judged = select(job.file, outcomes).map((outcome) => judge(expected, { ...place, ...outcome }));
        results.push(...judged);
        printJob(runtime.name, jobs, job, judged);
        return !hasBailed();
      });
      versions.set(runtime.name, version);
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      problems.push(error.message);
    }
  }
  plan.server.close();
  if (!results.length)
    throw new SetupError(
      problems.join("\n") ||
        `No test matches in ${runtimes.map(({ name }) => name).join(", ")}. Check --filter and --scope.`,
    );

  const isComplete = options.isWholeSuite && !hasBailed() && !problems.length;
  const ran = runtimes.map(({ name }) => ({
    name,
    version: versions.get(name) ?? null,
    summary: summarize(results.filter(({ runtime }) => runtime == name)),
  }));
  const unmatched = isComplete ? unmatchedIn(expectations, suite, ran, results) : [];
  const summary = summarize(results);
  return {
    version: 1,
    script: options.script ?? null,
    runtimes: ran,
    files: files
      .filter(({ path }) => results.some(({ file }) => file == path))
      .map(({ path, title }) => ({ file: path, title })),
    results,
    problems,
    unmatched: unmatched.map(({ file, test }) => ({ file, test })),
    summary: { ...summary, failed: summary.failed + unmatched.length },
  };
}

/** Returns the exit code. */
export async function main(args: string[]): Promise<number> {
  const options = readOptions(args);
  if (options.help) {
    console.log(HELP);
    return 0;
  }
  checkOutputs(options);
  const report = await runSuite(options);
  if (options.json) writeFileSync(options.json, JSON.stringify(report, null, 2) + "\n");
  if (options.html) writeFileSync(options.html, renderHtml(report));
  printEnd(report);
  if (report.problems.length) throw new SetupError(report.problems.join("\n"));
  return report.summary.failed ? 1 : 0;
}
