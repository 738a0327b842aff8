import { resolve } from "node:path";
import { BROWSERS } from "./rows.mjs";

/** What Angular's builder tells esbuild, so that zone.js sees every `await` as a `then`. */
const withoutAsync = () => ({ supported: { "async-await": false, "async-generator": false, "for-await": false } });

const withPlugin = (options) => async () => {
  const { default: plugin } = await import("async-context-polyfill/plugin");
  return { plugins: [plugin.esbuild(options)] };
};

/**
 * `library` names the adapter in libraries/, and `build` gives options for esbuild. All make the same reads, but only
 * the polyfill's are judged: zone.js runs a listener where it was added, not where its event was dispatched.
 * A contender may load further `imports` after its library, and one with an `app` runs on that app's rows alone.
 */
export const CONTENDERS = [
  { name: "none", library: "none" },
  { name: "noise", library: "none" },
  { name: "ours", library: "polyfill" },
  { name: "compiled", library: "polyfill", build: withPlugin({ tracker: false }) },
  { name: "plugin", library: "polyfill", build: withPlugin({}) },
  { name: "stacks", library: "polyfill-stacks" },
  { name: "zone", library: "zone", build: withoutAsync },
  { name: "react", library: "polyfill", imports: ["async-context-polyfill/react"], app: "react", runtimes: BROWSERS },
  { name: "engine", library: "polyfill", runtimes: ["workerd"], flags: ["nodejs_compat"] },
];

/** Another build of the polyfill, to set a change beside what it replaces within one run. */
export const baseline = (dist) => ({
  name: "baseline",
  library: "polyfill",
  build: (runtime) => ({
    alias: { "async-context-polyfill": resolve(dist, runtime === "workerd" ? "edge/index.js" : "index.js") },
  }),
});
