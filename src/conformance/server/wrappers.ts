/** The pages and worker scripts that wrap a test in a browser: the probe, the implementation, testharness.js, the test. */
import { encodePath, IMPLEMENTATION_PATH, type Job, pageOf, scriptsOf } from "../job.js";
import { escapeHtml, literal } from "../text.js";
import type { Site } from "./site.js";

const PROBE = "/_runner/probe.js";
const HARNESS = "/resources/testharness.js";
const WATCH = "/_runner/watch.js";

/** What the wrappers of one job are made from. Every path is encoded. */
interface Parts {
  title: string;
  begin: string;
  entry?: string;
  isModule: boolean;
  scripts: string[];
}

const head = (title: string) => `<!doctype html>\n<meta charset="utf-8">\n<title>${escapeHtml(title)}</title>`;

/** A module can await at its top level, past the `load` event that testharness.js waits for. Then it gets a stand-in. */
const afterModule = (entry: string, scripts: string[]) => `<script>
import(${literal(entry)}).then(conformanceProbe.loaded, conformanceProbe.loadFailed).then(() => {
  const tags = ${literal(scripts)}.map((src) => Object.assign(document.createElement("script"), { src, async: false }));
  if (document.readyState == "complete") tags.at(-1).onload = () => dispatchEvent(new Event("load"));
  document.head.append(...tags);
});
</script>`;

function windowPage({ title, begin, entry, isModule, scripts }: Parts): string {
  const rest = [HARNESS, WATCH, ...scripts];
  const tags = (paths: string[]) => paths.map((src) => `<script src="${escapeHtml(src)}"></script>`).join("\n");
  return `${head(title)}
<script src="${PROBE}"></script>
<script>
${begin}
addEventListener("error", (event) => self.promise_test || conformanceProbe.loadFailed(event.error ?? event.message));
</script>
<div id="log"></div>
${entry && isModule ? afterModule(entry, rest) : tags(entry ? [entry, ...rest] : rest)}`;
}

/** An error that reaches this page was not seen by a testharness.js in the worker. */
function workerPage({ title, begin }: Parts, { assignment: { scope, url, id } }: Job, type: string): string {
  const start =
    scope == "serviceworker"
      ? `const { installing } = await navigator.serviceWorker.register(url, { type, scope: "no-such-page/${id}" });
         installing.postMessage({ type: "connect" });`
      : `self.worker = new ${scope == "sharedworker" ? "SharedWorker" : "Worker"}(url, { type });
         worker.onmessage = () => (worker.onerror = null);
         worker.onerror = (event) => conformanceProbe.abort(event.message ?? "The worker's script did not load");`;
  return `${head(title)}
<script src="${PROBE}"></script>
<script type="module">
${begin}
const url = ${literal(url)}, type = "${type}";
try { ${start} } catch (error) { conformanceProbe.abort(error); }
</script>`;
}

function classicWorker({ begin, entry, isModule, scripts }: Parts): string {
  const test = `try { importScripts(...${literal([HARNESS, WATCH, ...scripts])}); done(); } catch (error) { conformanceProbe.abort(error); }`;
  const start = `importScripts("${PROBE}");\n${begin}`;
  if (isModule)
    return `${start}\nimport(${literal(entry)}).then(conformanceProbe.loaded, conformanceProbe.loadFailed).then(() => { ${test} });`;
  return `${start}
try { importScripts(...${literal(entry ? [entry] : [])}); } catch (error) { conformanceProbe.loadFailed(error); }
${test}`;
}

const imports = (paths: string[]) => paths.map((path) => `import ${literal(path)};\n`).join("");

/** A classic script as a module's statement. An indirect eval keeps it sloppy, and its declarations global. */
const asClassic = (text: string) => `(0, eval)(${literal(text)});`;

/** The generated files of a job, by the server's path. */
export function wrappersOf(site: Site, job: Job): Map<string, string> {
  const { assignment, file } = job;
  const { implementation } = site;
  const entry = implementation && IMPLEMENTATION_PATH + implementation.entry;
  const parts: Parts = {
    title: file.title,
    begin: `conformanceProbe(${literal(assignment)});`,
    entry: entry && encodePath(entry),
    isModule: implementation?.isModule ?? false,
    scripts: scriptsOf(job).map(encodePath),
  };
  const pathOf = (url: string) => decodeURIComponent(new URL(url).pathname);
  const files = new Map([[WATCH, "conformanceProbe.watch();"]]);
  const page = pathOf(pageOf(job));
  if (assignment.scope == "window") return files.set(page, windowPage(parts));

  // A service worker has no import(), so it must be a module to load an implementation that is one.
  const isModuleTest = assignment.scope == "dedicatedworker-module";
  const isModuleWorker = isModuleTest || (assignment.scope == "serviceworker" && parts.isModule);
  files.set(page, workerPage(parts, job, isModuleWorker ? "module" : "classic"));
  if (!isModuleWorker) return files.set(pathOf(assignment.url), classicWorker(parts));

  const [begin, load] = ["/_runner/begin.js", "/_runner/load.js"];
  files.set(begin, parts.begin);
  files.set(
    load,
    parts.isModule
      ? `import * as all from ${literal(parts.entry)}; conformanceProbe.loaded(all);`
      : `try { ${asClassic(entry ? site.text(entry)! : "")} } catch (error) { conformanceProbe.loadFailed(error); }`,
  );
  const sources = site.sources(job).map(({ text }) => text);
  const test = isModuleTest ? imports(parts.scripts) : asClassic(sources.join("\n;"));
  return files.set(pathOf(assignment.url), `${imports([PROBE, begin, load, HARNESS, WATCH])}${test}\ndone();`);
}
