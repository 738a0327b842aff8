import { resolve } from "node:path";

/** What Angular's builder tells esbuild, so that zone.js sees every `await` as a `then`. */
const withoutAsync = () => ({ supported: { "async-await": false, "async-generator": false, "for-await": false } });

async function withPlugin() {
  const { default: plugin } = await import("async-context-polyfill/plugin");
  return { plugins: [plugin.esbuild({ tracker: false })] };
}

const withStorage = { runtimes: ["workerd"], flags: ["nodejs_compat"] };

/**
 * `library` names the adapter in libraries/, and `build` gives options for esbuild. The reads of a contender with
 * `carriesNothing` are made but not judged. A fault in one that is `ours` fails the run.
 */
export const CONTENDERS = [
  { name: "none", title: "no library", library: "none", carriesNothing: true },
  { name: "ours", title: "polyfill", library: "polyfill", ours: true },
  { name: "compiled", title: "polyfill, compiled", library: "polyfill", ours: true, build: withPlugin },
  { name: "zone", title: "zone.js", library: "zone", build: withoutAsync },
  { name: "als-browser", title: "als-browser", library: "als-browser", build: withoutAsync },
  { name: "engine", title: "polyfill, engine backing", library: "polyfill", ours: true, ...withStorage },
  { name: "als", title: "AsyncLocalStorage", library: "async-hooks", ...withStorage },
];

/** Another build of the polyfill, to set a change beside what it replaces within one run. */
export const baseline = (dist) => ({
  name: "baseline",
  title: "baseline",
  library: "polyfill",
  ours: true,
  build: (runtime) => ({
    alias: { "async-context-polyfill": resolve(dist, runtime === "workerd" ? "edge/index.js" : "index.js") },
  }),
});
