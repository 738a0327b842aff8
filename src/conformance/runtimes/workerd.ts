/** One workerd for the run, with a worker, and so an isolate, for each file. */
import { createRequire } from "node:module";
import type * as Miniflare from "miniflare";
import { asset } from "../assets.js";
import { demandPeer, importPath } from "../discovery.js";
import { SetupError, within } from "../errors.js";
import { IMPLEMENTATION_PATH, type Job, SUITE_PATH } from "../job.js";
import { classicScriptsOf, type Payload, referrerOf } from "../model.js";
import type { Site } from "../server/site.js";
import type { Start } from "./runtime.js";

type Options = Miniflare.MiniflareOptions;

/** Miniflare 5 takes other options, and converts those of version 4. */
type MiniflareModule = typeof Miniflare & { convertV4MiniflareOptions?(options: Options): Options };

/**
 * The date for a runtime whose name gives none. It is fixed, so that stored results and expected failures keep their
 * meaning: a later date turns flags on. An older workerd gets its own newest date.
 */
const DEFAULT_DATE = "2026-04-01";

const isDate = (setting: string) => /^\d{4}-\d\d-\d\d$/.test(setting);

/** Miniflare would only warn of a date that is too new, and then test another one. */
function chooseDate(dates: string[], newest: string): string {
  const [date = [DEFAULT_DATE, newest].sort()[0]!, another] = dates;
  if (another) throw new SetupError(`workerd takes one compatibility date, not ${dates.join(" and ")}.`);
  if (date > newest) {
    throw new SetupError(
      `The compatibility date ${date} is too new for this workerd, which knows dates up to ${newest}. Update miniflare.`,
    );
  }
  return date;
}

/** The script runs as each worker starts, before any of them can report. */
const LOAD_MS = 60_000;

const hostOf = ({ assignment }: Job) => `job-${assignment.id}.localhost`;

/** What `import()` can reach. workerd compiles a module when it is first imported. */
function modulesOf(site: Site) {
  const paths = [
    ...site.suite.paths.filter((path) => /(^|\/)resources\/.*\.m?js$/.test(path)).map((path) => SUITE_PATH + path),
    ...(site.implementation?.isModule ? [...site.implementation.files.keys()] : []).map(
      (path) => IMPLEMENTATION_PATH + path,
    ),
  ];
  return [
    { type: "ESModule" as const, path: "/workerd.js", contents: asset("workerd.js").text },
    ...paths.map((path) => ({ type: "ESModule" as const, path, contents: site.text(path)! })),
  ];
}

/** An empty module beside each classic script. realm/workerd.ts says why. */
const referrersOf = (payload: Payload) =>
  classicScriptsOf(payload).map(({ name }) => ({
    type: "ESModule" as const,
    path: "/" + referrerOf(name),
    contents: "",
  }));

/** `settings` are compatibility flags, and at most one compatibility date. */
export async function workerdStarter(settings: string[]): Promise<Start> {
  const { path } = demandPeer("miniflare", "workerd");
  const miniflare = await importPath<MiniflareModule>(path);
  const workerd = createRequire(path)("workerd") as {
    version: string;
    compatibilityDate: string;
  };
  const compatibilityDate = chooseDate(settings.filter(isDate), workerd.compatibilityDate);
  const compatibilityFlags = settings.filter((setting) => !isDate(setting));

  return async (site, jobs) => {
    const modules = modulesOf(site);
    let complaint: string | undefined;
    const options: Options = {
      cf: false,
      host: "127.0.0.1",
      handleStructuredLogs({ level, message }: { level: string; message: string }) {
        if (level == "error") complaint ??= message.split("\n")[0];
      },
      workers: jobs.map((job) => {
        const payload = site.payload(job, (path) => path.slice(1));
        return {
          name: `job-${job.assignment.id}`,
          routes: [`${hostOf(job)}/*`],
          modules: [...modules, ...referrersOf(payload)],
          modulesRoot: "/",
          compatibilityDate,
          compatibilityFlags,
          // A worker has no other way to run a classic script.
          unsafeEvalBinding: "EVAL",
          bindings: { PAYLOAD: JSON.parse(JSON.stringify(payload)) },
          durableObjects: { OBJECTS: { className: "TestObject", useSQLite: true } },
        };
      }),
    };
    const host = new miniflare.Miniflare(miniflare.convertV4MiniflareOptions?.(options) ?? options);
    try {
      await within(LOAD_MS, "loading the script (is it in an endless loop?)", host.ready);
    } catch (error) {
      await host.dispose().catch(() => {});
      throw complaint ? new Error(complaint, { cause: error }) : error;
    }
    return {
      version: workerd.version,
      async open(job) {
        const response = await host.dispatchFetch(`http://${hostOf(job)}/`);
        const body = await response.text();
        if (!response.ok) throw new Error(body);
      },
      close: () => host.dispose(),
    };
  };
}
