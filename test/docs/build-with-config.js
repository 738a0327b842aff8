// Run in a scratch project: builds it with the bundler and the config file that are named on the command line.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

const [bundler, file] = process.argv.slice(2);
const load = async () => (await import(pathToFileURL(file))).default;

async function likeWebpack(compile) {
  const stats = await promisify(compile)({ mode: "production", ...(await load()) });
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
}

const bundlers = {
  script: load,
  vite: async () => (await import("vite")).build({ configFile: resolve(file), logLevel: "error" }),
  async rollup() {
    const { rollup } = await import("rollup");
    for (const { output = { dir: "dist" }, ...options } of [await load()].flat()) {
      const build = await rollup({ input: "src/index.js", ...options });
      for (const each of [output].flat()) await build.write(each);
    }
  },
  webpack: async () => likeWebpack((await import("webpack")).default),
  rspack: async () => likeWebpack((await import("@rspack/core")).rspack),
};

if (!(bundler in bundlers)) throw new Error(`Unknown config "${bundler}". Known: ${Object.keys(bundlers).join(", ")}`);
await bundlers[bundler]();
globalThis.__sample.ended();
