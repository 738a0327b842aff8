import { existsSync } from "node:fs";
import { CORE_SOURCES } from "./core.mjs";
import { cjs, compile, declarationStubs, esm, minify, withDeclarations } from "./shared.mjs";

const NAMES = ["async-hooks", "opentelemetry", "propagation", "context"].filter((name) => existsSync(`src/${name}.ts`));

/** Points the entries' import of the polyfill at the build beside them. */
const beside = (file) => (id) => (/[\\/]src[\\/]index(\.[jt]s)?$/.test(id) ? file : id);

export default NAMES.length === 0
  ? []
  : [
      {
        input: NAMES.map((name) => `src/${name}.ts`),
        external: (id) => /^\.\.?\/index\.js$/.test(id) || id.startsWith("@opentelemetry/"),
        output: [
          { ...esm, paths: beside("./index.js") },
          { ...cjs, exports: "named", paths: beside("./index.cjs") },
          {
            ...esm,
            paths: beside("./edge/index.js"),
            entryFileNames: "edge/[name].js",
            chunkFileNames: "edge/[name]-[hash].js",
          },
        ],
        plugins: [
          compile(
            [...CORE_SOURCES, ...NAMES.map((name) => `src/${name}.ts`), "src/{adapters,context}/**/*.ts"],
            withDeclarations,
          ),
          declarationStubs(NAMES, { withDefault: ["async-hooks"] }),
          minify({ keep_classnames: true }),
        ],
      },
    ];
