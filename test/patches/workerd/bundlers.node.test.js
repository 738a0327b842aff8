/** The package imports `cloudflare:workers` as it runs. No bundler may need a setting for that, or warn of it. */
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import { promisify } from "node:util";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { EdgeRuntime } from "edge-runtime";
import * as esbuild from "esbuild";
import { Miniflare } from "miniflare";
import { rollup } from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { ROOT } from "../../support/bundle.js";
import { COMPATIBILITY_DATE } from "../../support/workerd.js";

const project = mkdtempSync(join(tmpdir(), "bundlers-"));
after(() => rmSync(project, { recursive: true }));
mkdirSync(join(project, "node_modules"));
symlinkSync(ROOT, join(project, "node_modules/async-context-polyfill"), "junction");

const HANDLER = `
  const variable = new AsyncContext.Variable();
  const answer = async (env) => (await env.SERVICE.ping(), new Response(variable.get()));
  export default { fetch: (_, env) => variable.run("context", answer, env) };`;

const ENTRIES = {
  "main.js": 'import "async-context-polyfill";',
  "install.js": 'import { install } from "async-context-polyfill/install"; install();',
};
for (const [name, load] of Object.entries(ENTRIES)) writeFileSync(join(project, name), load + HANDLER);

function viteOptions(warnings, options) {
  const note = (message) => warnings.push(message);
  const customLogger = { ...vite.createLogger("silent"), warn: note, warnOnce: note, error: note };
  return { root: project, configFile: false, logLevel: "warn", customLogger, ...options };
}

/** Each gives one minified module where it can, and adds what it complains of to `warnings`. */
const BUNDLERS = {
  async esbuild(input, conditions, warnings) {
    const options = { bundle: true, write: false, minify: true, format: "esm", logLevel: "silent" };
    const result = await esbuild.build({ entryPoints: [input], conditions, ...options });
    warnings.push(...result.warnings.map(({ text }) => text));
    return result.outputFiles[0].text;
  },
  async rollup(input, exportConditions, warnings) {
    const onwarn = ({ message }) => warnings.push(message);
    const build = await rollup({ input, plugins: [nodeResolve({ exportConditions })], onwarn });
    return (await build.generate({})).output[0].code;
  },
  async vite(input, conditions, warnings) {
    const ssr = { target: "webworker", noExternal: true, resolve: { conditions } };
    return (await vite.build(viteOptions(warnings, { ssr, build: { ssr: input, write: false } }))).output[0].code;
  },
  async webpack(entry, conditions, warnings) {
    const stats = await promisify(webpack)({
      entry,
      mode: "none",
      resolve: { conditionNames: [...conditions, "import"] },
      experiments: { outputModule: true },
      output: { path: project, filename: "out.mjs", library: { type: "module" } },
    });
    warnings.push(...[...stats.compilation.errors, ...stats.compilation.warnings].map(String));
    return readFileSync(join(project, "out.mjs"), "utf8");
  },
};

const SERVICE = `
  import { WorkerEntrypoint } from "cloudflare:workers";
  export default class extends WorkerEntrypoint { ping() {} }`;

/** Runs workers, given by their Miniflare options, and gives what each read after an RPC call. */
async function readsOf(sources) {
  const compatibilityDate = COMPATIBILITY_DATE;
  const workers = sources.map((source, index) => ({
    name: `worker-${index}`,
    routes: [`worker-${index}.localhost/*`],
    serviceBindings: { SERVICE: "service" },
    compatibilityDate,
    ...source,
  }));
  const service = { name: "service", modules: true, script: SERVICE, compatibilityDate };
  const host = new Miniflare({ cf: false, workers: [...workers, service] });
  try {
    return await Promise.all(
      workers.map(async ({ name }) => (await host.dispatchFetch(`http://${name}.localhost/`)).text()),
    );
  } finally {
    await host.dispose();
  }
}

describe("with no external setting", () => {
  it("esbuild, Rollup, Vite and webpack bundle each entry in silence, and RPC keeps the context", async () => {
    const bundles = [];
    for (const [bundler, build] of Object.entries(BUNDLERS)) {
      for (const entry of Object.keys(ENTRIES)) {
        const warnings = [];
        const contents = await build(join(project, entry), ["workerd"], warnings);
        assert.deepEqual(warnings, [], `${bundler} on ${entry}`);
        bundles.push({ modules: [{ type: "ESModule", path: "worker.js", contents }] });
      }
    }
    assert.deepEqual(await readsOf(bundles), Array(8).fill("context"));
  });

  it("they bundle the browser's build in silence too", async () => {
    const warnings = [];
    for (const build of Object.values(BUNDLERS)) await build(join(project, "main.js"), ["browser"], warnings);
    assert.deepEqual(warnings, []);
  });

  it("Miniflare's own search for modules accepts a worker's bundle", async () => {
    const sources = [];
    for (const entry of Object.keys(ENTRIES))
      sources.push({ modules: true, script: await BUNDLERS.esbuild(join(project, entry), ["workerd"], []) });
    assert.deepEqual(await readsOf(sources), ["context", "context"]);
  });

  it("it accepts a bundle made with no condition too, which loses the context across RPC", async () => {
    const script = await BUNDLERS.esbuild(join(project, "main.js"), [], []);
    assert.deepEqual(await readsOf([{ modules: true, script }]), [""]);
  });

  it("Vite's dev server serves each entry to a page, and puts none of its own code ahead of it", async (t) => {
    const warnings = [];
    const include = Object.values(ENTRIES).map((load) => load.match(/"(.*?)"/)[1]);
    const options = { optimizeDeps: { include }, server: { middlewareMode: true, ws: false, watch: null } };
    const server = await vite.createServer(viteOptions(warnings, options));
    t.after(() => server.close());
    const urls = new Set(Object.keys(ENTRIES).map((name) => `/${name}`));
    let served = "";
    for (const url of urls) {
      const { code } = await server.transformRequest(url);
      served += code;
      for (const [, imported] of code.matchAll(/^import [^"]*"(\/[^"]+)"/gm)) urls.add(imported);
    }
    assert.match(served, /function install/);
    assert.deepEqual([warnings, urls.has("/@vite/client")], [[], false]);
  });

  it("a build for Vercel's edge runtime, which defines EdgeRuntime, names no module that it lacks, and runs", async () => {
    const { outputFiles } = await esbuild.build({
      entryPoints: [join(project, "main.js")],
      conditions: ["edge-light"],
      define: { EdgeRuntime: '"edge-runtime"' },
      bundle: true,
      write: false,
      minify: true,
    });
    assert.doesNotMatch(outputFiles[0].text, /import\(/);
    const runtime = new EdgeRuntime({ initialCode: outputFiles[0].text });
    const program = "const v = new AsyncContext.Variable(); v.run('context', async () => (await null, v.get()))";
    assert.equal(await runtime.evaluate(program), "context");
  });
});
