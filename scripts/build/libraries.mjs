import { isAbsolute } from "node:path";
import { inputOf } from "../entries.mjs";
import { cjs, compile, declarationStubs, esm } from "./shared.mjs";

const HOOKS_EXPORTS = [
  "default",
  "AsyncLocalStorage",
  "AsyncResource",
  "asyncWrapProviders",
  "createHook",
  "executionAsyncId",
  "executionAsyncResource",
  "triggerAsyncId",
];

const POLYFILL = /[\\/]entries[\\/]index(\.[jt]s)?$/;

/** Points the entries' import of the polyfill at one of its builds. */
const polyfillAt = (file) => (id) => (POLYFILL.test(id) ? file : id);

const isPackage = (id) => !id.startsWith(".") && !isAbsolute(id) && !id.startsWith("src/");

const config = (input) => ({
  input,
  external: (id) => POLYFILL.test(id) || isPackage(id),
  output: [
    { ...esm, paths: polyfillAt("./index.js") },
    { ...cjs, exports: "named", paths: polyfillAt("./index.cjs") },
    {
      ...esm,
      paths: polyfillAt("./edge/index.js"),
      entryFileNames: "edge/[name].js",
      chunkFileNames: "edge/[name]-[hash].js",
    },
    {
      ...cjs,
      exports: "named",
      paths: polyfillAt("./edge/index.cjs"),
      entryFileNames: "edge/[name].cjs",
      chunkFileNames: "edge/[name]-[hash].cjs",
    },
  ],
  plugins: [compile(), declarationStubs(input, { "async-hooks": HOOKS_EXPORTS })],
});

export default [
  config(inputOf(({ part, path }) => part == "libraries" && path != "context")),
  // The toolkit shares no chunk, so that a bundler can drop the built-ins that base/ captures for the others.
  {
    ...config(inputOf(({ path }) => path == "context")),
    treeshake: { manualPureFunctions: ["Object.defineProperties"] },
  },
];
