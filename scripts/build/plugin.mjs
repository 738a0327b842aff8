import { inputOf } from "../entries.mjs";
import { minify } from "./minify.mjs";
import { cjs, compile, declarationStubs, esm } from "./shared.mjs";

const input = inputOf(({ part, isUntyped }) => part == "plugin" && !isUntyped);

/** `export *` leaves the default export out, and the declarations behind the stubs are CommonJS. */
const defaultExportStubs = {
  name: "default-export-stubs",
  generateBundle(_, bundle) {
    for (const extension of ["d.ts", "d.cts"]) {
      bundle[`plugin.${extension}`].source +=
        'import type * as named from "./types/plugin/index.js";\n' +
        'declare const plugin: Omit<typeof named, "default">;\n' +
        "export default plugin;\n";
      bundle[`plugin-loader.${extension}`].source +=
        'import named = require("./types/plugin/loader.js");\n' +
        "declare const loader: typeof named.default;\n" +
        "export default loader;\n";
    }
  },
};

/** Files that are no ES modules get the runtime as one expression on one line. */
const asExpression = {
  name: "as-expression",
  generateBundle(_, bundle) {
    const chunk = bundle["plugin-runtime.txt"];
    chunk.code = `(()=>{${chunk.code.trim()}return runtime})()`;
    delete bundle["plugin-runtime.txt.map"];
  },
};

export default [
  {
    input,
    external: /^node:/,
    output: [
      { ...esm, chunkFileNames: "plugin-compiler.js" },
      { ...cjs, chunkFileNames: "plugin-compiler.cjs", exports: "named" },
    ],
    plugins: [compile(), declarationStubs(input), defaultExportStubs],
  },
  {
    input: inputOf(({ path }) => path == "plugin/runtime"),
    output: [
      esm,
      cjs,
      {
        dir: "dist",
        format: "iife",
        name: "runtime",
        entryFileNames: "[name].txt",
        sourcemap: "hidden",
        plugins: [minify(), asExpression],
      },
    ],
    plugins: [compile()],
  },
];
