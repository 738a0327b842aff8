import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { Miniflare } from "miniflare";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

async function bundle(path, options) {
  const { outputFiles } = await build({ entryPoints: [here(path)], bundle: true, write: false, ...options });
  return outputFiles[0].text;
}

const DEBUG = "../src/libraries/debug/index.ts";

/** Stands in for the package's files, so that a fresh clone needs no build. */
const packageFromSource = {
  name: "package-from-source",
  setup({ onResolve, onLoad }) {
    const edge = { path: here("../src/entries/edge.ts") };
    onResolve({ filter: /^async-context-polyfill$|\/entries\/index\.js$/ }, () => edge);
    onResolve({ filter: /^async-context-polyfill\/debug$/ }, () => ({ path: here(DEBUG) }));
    onResolve({ filter: /\/dist\/debug\.js$/ }, ({ path }) => ({ path, namespace: "debug-module" }));
    onLoad({ filter: /./, namespace: "debug-module" }, async () => ({
      contents: await bundle(DEBUG, { format: "esm" }),
      loader: "text",
    }));
    onResolve({ filter: /\/async-context\.min\.js$/ }, ({ path }) => ({ path, namespace: "script-tag" }));
    onLoad({ filter: /./, namespace: "script-tag" }, async () => ({
      contents: await bundle("../src/entries/script.ts", { format: "iife", minify: true }),
      loader: "text",
    }));
  },
};

/** Bundles the worker, and runs it in workerd with no compatibility flag. Port 0 is any free one. */
export async function startDemo(port) {
  const contents = await bundle("worker.js", { format: "esm", plugins: [packageFromSource] });
  const workerd = new Miniflare({
    modules: [{ type: "ESModule", path: "worker.js", contents }],
    compatibilityDate: "2026-04-01",
    host: "127.0.0.1",
    port,
    cf: false,
  });
  try {
    return { url: (await workerd.ready).href, stop: () => workerd.dispose() };
  } catch (error) {
    await workerd.dispose().catch(() => {});
    throw error;
  }
}
