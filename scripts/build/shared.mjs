import terser from "@rollup/plugin-terser";
import typescript from "@rollup/plugin-typescript";

/** Compiles and checks the sources that match the globs in `include`. */
export const compile = (include, options = {}) =>
  typescript({
    tsconfig: "tsconfig.json",
    include,
    filterRoot: ".",
    noEmitOnError: true,
    outDir: "dist",
    inlineSources: options.sourceMap !== false,
    ...options,
  });

/** Options of `compile` that also write declarations. */
export const withDeclarations = { declaration: true, declarationDir: "dist/types" };

/** A property whose name ends in one underscore is internal to a bundle, and is shortened. */
export const minify = (options = {}) =>
  terser({
    ecma: 2022,
    compress: { passes: 3 },
    mangle: { properties: { regex: /[a-z]_$/ } },
    maxWorkers: 1,
    ...options,
  });

export const esm = { dir: "dist", format: "es", sourcemap: true };
export const cjs = {
  dir: "dist",
  format: "cjs",
  sourcemap: true,
  entryFileNames: "[name].cjs",
  chunkFileNames: "[name]-[hash].cjs",
};

/**
 * Declarations are written once, as CommonJS under dist/types, so that a program which loads both formats sees one
 * `AsyncContext` global. This gives each entry a pair of files that point there.
 * `named` lists the values of an entry with a default export: `export *` omits it, and checkers then miss the rest.
 */
export function declarationStubs(names, named = {}) {
  return {
    name: "declaration-stubs",
    generateBundle() {
      const emit = (fileName, source) => this.emitFile({ type: "asset", fileName, source });
      emit("types/package.json", '{ "type": "commonjs" }\n');
      for (const name of names) {
        const exported = named[name] ? ["*", `{ ${named[name].join(", ")} }`] : ["*"];
        const source = exported.map((what) => `export ${what} from "./types/${name}.js";\n`).join("");
        for (const extension of ["d.ts", "d.cts"]) emit(`${name}.${extension}`, source);
      }
    },
  };
}
