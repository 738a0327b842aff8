/** Takes one runtime through its jobs. */
import { messageOf, SetupError, within } from "./errors.js";
import { type Job, urlOf } from "./job.js";
import type { Outcome, Progress, Scope, Status } from "./model.js";
import type { Instance, Runtime } from "./runtimes/runtime.js";
import type { Server } from "./server/server.js";
import type { Site } from "./server/site.js";
import { wrappersOf } from "./server/wrappers.js";
import { scopesIn, type TestFile } from "./suite.js";

export interface Plan {
  site: Site;
  server: Server;
  files: TestFile[];
  scopes: readonly Scope[];
  timeoutMs: number;
  /** The implementation's path, for messages. */
  script?: string;
}

const START_MS = 120_000;
/** WPT's ratio of a long timeout to a normal one. */
const LONG = 6;
const REHEARSAL = 3;
/** A realm gets this on top of the timeout, to start and to report a timeout by itself. */
const GRACE_MS = 5000;

let jobCount = 0;

export function jobsOf({ engine, isBrowser }: Runtime, { files, scopes, site, server, timeoutMs }: Plan): Job[] {
  return files.flatMap((file) =>
    scopesIn(engine, isBrowser, file)
      .filter((scope) => scopes.includes(scope))
      .map((scope) => ({
        file,
        assignment: {
          id: jobCount++,
          scope,
          url: urlOf(server.origin, file, scope),
          title: file.title,
          timeoutMs: timeoutMs * (file.isLong ? LONG : 1),
          hasImplementation: !!site.implementation,
        },
      })),
  );
}

/** Resolves with the realm's last report. If that is not `done`, the realm has hung or died. */
function runJob(instance: Instance, job: Job, { site, server }: Plan): Promise<Progress> {
  const { id, scope, timeoutMs } = job.assignment;
  return new Promise((resolve) => {
    let outcomes: Outcome[] = [];
    const giveUp = (status: Status, message: string) =>
      end({ id, done: false, outcomes: [...outcomes, { test: null, status, message }] });
    const silence = setTimeout(
      () => giveUp("timeout", "The runtime stopped responding, as it does in an endless loop."),
      timeoutMs + GRACE_MS,
    );
    function end(progress: Progress) {
      clearTimeout(silence);
      resolve(progress);
    }
    function onProgress(progress: Progress) {
      if (progress.id != id) return;
      ({ outcomes } = progress);
      if (progress.done) end(progress);
      else silence.refresh();
    }
    server.session = {
      wrappers: scope == "jsshell" ? undefined : wrappersOf(site, job),
      onProgress,
      click: async (x, y) => void (await instance.click?.(x, y)),
    };
    instance.open(job, onProgress).catch((error) => giveUp("error", messageOf(error)));
  });
}

async function start({ name, start }: Runtime, site: Site, jobs: Job[]): Promise<Instance> {
  try {
    return await within(START_MS, "starting", start(site, jobs));
  } catch (error) {
    throw error instanceof SetupError ? error : new SetupError(`${name} did not start: ${messageOf(error)}`);
  }
}

/** Tells a script that cannot load from a test that fails, and takes the cost of a browser's first page. */
function rehearsalOf({ file, assignment }: Job, { timeoutMs }: Plan): Job {
  return { file, assignment: { ...assignment, id: jobCount++, timeoutMs: timeoutMs * REHEARSAL, isRehearsal: true } };
}

/** Returns the runtime's version. `onJob` returns false to stop early. */
export async function runJobs(
  runtime: Runtime,
  jobs: Job[],
  plan: Plan,
  onJob: (job: Job, outcomes: Outcome[], version: string) => boolean,
): Promise<string | null> {
  jobs.forEach((job) => plan.site.check(job));
  const queue = jobs[0] ? [rehearsalOf(jobs[0], plan), ...jobs] : [];
  let instance: Instance | undefined;
  let version = null;
  try {
    for (const [index, job] of queue.entries()) {
      instance ??= await start(runtime, plan.site, queue.slice(index));
      ({ version } = instance);
      const { outcomes, done, loadError } = await runJob(instance, job, plan);
      const { isRehearsal } = job.assignment;
      const problem = loadError ?? (isRehearsal && outcomes[0]?.message);
      if (problem) {
        const what = plan.script ? `The script ${plan.script}` : "testharness.js";
        throw new SetupError(`${what} did not load in ${runtime.name}: ${problem}`);
      }
      if (!isRehearsal && !onJob(job, outcomes, version)) break;
      if (!done) {
        await instance.close();
        instance = undefined;
      }
    }
  } finally {
    await instance?.close();
  }
  return version;
}
