// wrangler takes no plugins, so it runs this script and deploys the result.
import asyncContext from "async-context-polyfill/plugin";
import { build } from "esbuild";

await build({
  entryPoints: ["src/worker.js"],
  outfile: "build/worker.js",
  bundle: true,
  format: "esm",
  sourcemap: true,
  conditions: ["workerd", "worker", "browser"],
  external: ["cloudflare:*", "node:*"],
  plugins: [asyncContext.esbuild()],
});
