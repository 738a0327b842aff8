/**
 * Starts a realm for one contender. Each is a process of its own, a whole browser or a whole workerd: frames and
 * workers may share a V8 isolate, where one library's patch of `Promise` turns off the fast paths for all.
 *
 * A realm is `{ version, sample(row, batches), close() }`.
 */
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { json } from "node:stream/consumers";
import { openInBrowser } from "../test/support/browsers.js";
import { bundle } from "../test/support/bundle.js";
import { startWorker } from "../test/support/workerd.js";
import { median } from "./statistics.mjs";

const PATIENCE_SECONDS = 60;

function patiently(promise, what) {
  let timer;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`${what} took over ${PATIENCE_SECONDS} s`)), PATIENCE_SECONDS * 1000);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** The library is the first import, as it would be in an app. */
const entry = (host, contender, rows) => ({
  source: `
    import { Variable } from "./bench/libraries/${contender.library}.js";
    import { serve } from "./bench/realm/${host}.js";
    ${rows.map(({ work, file }) => `import { ${work} } from "./bench/work/${file}.js";`).join("\n")}
    export default serve(Variable, { ${rows.map(({ name, work }) => `"${name}": ${work}`)} });`,
});

const PAGE = `<!doctype html><title>Benchmark</title>
<script>onerror = (error) => navigator.sendBeacon("/next", JSON.stringify({ error }))</script>
<script type="module" src="/bundle.js"></script>`;

/** An isolated page gets the finer clock. */
const ISOLATED = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

async function inBrowser(name, source, options) {
  const script = await bundle(source, options);
  let waiting;
  const server = createServer(async (request, response) => {
    if (request.url === "/next") {
      const report = await json(request).catch((error) => ({ error: error.message }));
      waiting = response;
      server.emit("report", report);
    } else if (request.url === "/bundle.js") {
      response.writeHead(200, { "content-type": "text/javascript" }).end(script);
    } else {
      response.writeHead(200, { "content-type": "text/html", ...ISOLATED }).end(PAGE);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const nextReport = async (what) => (await patiently(once(server, "report"), what))[0];

  let browser;
  async function close() {
    await browser?.close();
    server.close().closeAllConnections();
  }
  try {
    browser = await openInBrowser(name, `http://127.0.0.1:${server.address().port}/`);
    const { error } = await nextReport(`Loading the page in ${name}`);
    if (error) throw new Error(error);
    return {
      version: browser.version,
      sample(row, batches) {
        waiting.end(JSON.stringify({ row, batches }));
        return nextReport(`A sample of ${row}`);
      },
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

async function inWorkerd(source, esbuild, flags) {
  const worker = await startWorker(source, { flags, esbuild });
  async function timed(row, batches) {
    const start = performance.now();
    const response = await worker.dispatchFetch("http://localhost/", {
      method: "POST",
      body: JSON.stringify({ row, batches }),
    });
    const text = await response.text();
    const milliseconds = performance.now() - start;
    return response.ok ? { ...JSON.parse(text), milliseconds } : { error: text.split("\n")[0] };
  }
  const idle = [];
  return {
    version: createRequire(import.meta.url)("workerd/package.json").version,
    /** Timed from here, less the usual time of a request that does no work. */
    async sample(row, batches) {
      do idle.push((await patiently(timed(row, 0), "A request")).milliseconds);
      while (idle.length < 15);
      const report = await patiently(timed(row, batches), `A sample of ${row}`);
      return { ...report, milliseconds: report.milliseconds - median(idle.slice(-15)) };
    },
    close: () => worker.dispose(),
  };
}

export async function startRealm(runtime, contender, rows) {
  const options = { define: { "process.env.NODE_ENV": '"production"' }, ...(await contender.build?.(runtime)) };
  return runtime === "workerd"
    ? inWorkerd(entry("worker", contender, rows), options, contender.flags)
    : inBrowser(runtime, entry("page", contender, rows), options);
}
