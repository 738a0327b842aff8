/**
 * Each contender has a process of its own, a whole browser or a whole workerd: frames and workers may share an isolate,
 * where one library's patch of `Promise` turns off the fast paths for all. Each row gets a fresh page or worker in it.
 *
 * A realm is `{ version, load(row), sample(), close() }`.
 */
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { json } from "node:stream/consumers";
import { openBrowser } from "../test/support/browsers.js";
import { bundle } from "../test/support/bundle.js";
import { startServer } from "../test/support/server.js";
import { startWorker } from "../test/support/workerd.js";

const PATIENCE_SECONDS = 90;

// With no GPU, WebKitGTK's compositor keeps the cores busy into the next contender's turn.
Object.assign(process.env, { WEBKIT_DISABLE_COMPOSITING_MODE: "1", WEBKIT_SKIA_ENABLE_CPU_RENDERING: "1" });

/** The library is the first import, as it would be in an app. */
const entry = (host, { library, imports = [] }, { file, work, options, app }) => ({
  source: `
    import { Variable } from "./bench/libraries/${library}.js";
    ${imports.map((entry) => `import "${entry}";`).join("\n")}
    import { serve } from "./bench/realm/${host}.js";
    import { ${work} as work } from "./bench/work/${file}.js";
    ${app ? `import * as app from "./bench/apps/${app}.js";` : "const app = undefined;"}
    export default serve(Variable, (kit) => work(kit, ${JSON.stringify(options)}, app));`,
});

const PAGE = `<!doctype html><title>Benchmark</title>
<script src="/clock.js"></script>
<script type="module" src="/bundle.js"></script>`;

/** An isolated page gets the finer clock. */
const ISOLATED = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

async function inBrowser(name, contender, esbuild) {
  const reports = new EventEmitter();
  let script, waiting, browser;
  const routes = {
    "/": PAGE,
    "/clock.js": readFileSync(new URL("realm/clock.js", import.meta.url)),
    "/bundle.js": () => script,
    async "/next"(request, response) {
      const report = await json(request);
      waiting = response;
      reports.emit("report", report);
    },
  };
  const server = await startServer(routes, { headers: ISOLATED });

  const nextReport = () =>
    once(reports, "report", { signal: AbortSignal.timeout(PATIENCE_SECONDS * 1000) }).then(
      ([report]) => report,
      () => ({ error: `No word from the page in ${PATIENCE_SECONDS} s` }),
    );

  return {
    get version() {
      return browser.version;
    },
    async load(row) {
      script = await bundle(entry("page", contender, row), esbuild);
      const loaded = nextReport();
      if (browser) waiting.end("reload");
      // A driver or an inspector changes what promises cost.
      else browser = await openBrowser(name, server.origin, { driver: false });
      return loaded;
    },
    sample() {
      waiting.end("sample");
      return nextReport();
    },
    async close() {
      await browser?.close();
      await server.close();
    },
  };
}

function inWorkerd(contender, esbuild) {
  let worker;
  async function timed(path) {
    const start = performance.now();
    const report = await (await worker.dispatchFetch(`http://localhost${path}`)).json();
    return { ...report, milliseconds: performance.now() - start };
  }
  return {
    version: createRequire(import.meta.url)("workerd/package.json").version,
    async load(row) {
      await worker?.dispose();
      worker = await startWorker(entry("worker", contender, row), { flags: contender.flags, esbuild });
      return timed("/");
    },
    /** Timed from here, less the time of a request that does no work. */
    async sample() {
      const idle = Math.min((await timed("/")).milliseconds, (await timed("/")).milliseconds);
      const report = await timed("/sample");
      return { ...report, milliseconds: report.milliseconds - idle };
    },
    close: () => worker?.dispose(),
  };
}

export async function openRealm(runtime, contender) {
  const esbuild = {
    define: { "process.env.NODE_ENV": '"production"' },
    loader: { ".css": "text" },
    minify: true,
    ...(await contender.build?.(runtime)),
  };
  return runtime === "workerd" ? inWorkerd(contender, esbuild) : inBrowser(runtime, contender, esbuild);
}
