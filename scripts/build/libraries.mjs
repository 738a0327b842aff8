import { CORE_SOURCES } from "./core.mjs";
import { cjs, compile, declarationStubs, esm, minify, withDeclarations } from "./shared.mjs";

const NAMES = ["async-hooks", "opentelemetry", "propagation", "context"];
const entries = NAMES.map((name) => `src/${name}.ts`);

/** Points the entries' import of the polyfill at one of its builds. */
const polyfillAt = (file) => (id) => (/[\\/]src[\\/]index(\.[jt]s)?$/.test(id) ? file : id);

export default [
  {
    input: entries,
    external: (id) => /^\.\.?\/index\.js$/.test(id) || id.startsWith("@opentelemetry/"),
    output: [
      { ...esm, paths: polyfillAt("./index.js") },
      { ...cjs, exports: "named", paths: polyfillAt("./index.cjs") },
      {
        ...esm,
        paths: polyfillAt("./edge/index.js"),
        entryFileNames: "edge/[name].js",
        chunkFileNames: "edge/[name]-[hash].js",
      },
    ],
    plugins: [
      compile([...CORE_SOURCES, ...entries, "src/{adapters,context}/**/*.ts"], withDeclarations),
      declarationStubs(NAMES, { "async-hooks": ["default", "AsyncLocalStorage", "AsyncResource"] }),
      minify({ keep_classnames: true }),
    ],
  },
];
