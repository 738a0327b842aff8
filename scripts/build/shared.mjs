import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { transformSync } from "rolldown/utils";

const TRANSFORM = { target: "es2022", sourcemap: true, tsconfig: false, typescript: { onlyRemoveTypeImports: true } };

/** Strips types, and keeps names and comments. It checks no types: that is the job of `tsc`. */
export const compile = () => ({
  name: "strip-types",
  resolveId(source, importer) {
    const path = importer && source.startsWith(".") && resolve(dirname(importer), source.replace(/\.js$/, ".ts"));
    return path && existsSync(path) ? path : null;
  },
  transform(source, id) {
    const { code, map, errors, helpersUsed } = transformSync(id, source, TRANSFORM);
    if (errors.length > 0) this.error(errors.map(({ message }) => message).join("\n"));
    if (Object.keys(helpersUsed).length > 0) this.error("This syntax is newer than ES2022, and would need a helper");
    return { code, map };
  },
  // Debuggers step over the sources on a map's ignore list. Older ones know it by its prefixed name.
  generateBundle(_, bundle) {
    for (const file of Object.values(bundle).filter(({ fileName }) => fileName.endsWith(".map"))) {
      const map = JSON.parse(file.source);
      const ignoreList = map.sources.map((_, index) => index);
      file.source = JSON.stringify({ ...map, ignoreList, x_google_ignoreList: ignoreList });
    }
  },
});

export const esm = { dir: "dist", format: "es", sourcemap: true, minifyInternalExports: false };
export const cjs = {
  dir: "dist",
  format: "cjs",
  sourcemap: true,
  entryFileNames: "[name].cjs",
  chunkFileNames: "[name]-[hash].cjs",
};

/**
 * Declarations are written once, as CommonJS under dist/types, so that a program which loads both formats sees one
 * `AsyncContext` global. This gives each entry of `input` a pair of files that point there.
 * `named` lists the values of an entry with a default export: `export *` omits it, and checkers then miss the rest.
 */
export function declarationStubs(input, named = {}) {
  return {
    name: "declaration-stubs",
    generateBundle() {
      const emit = (fileName, source) => this.emitFile({ type: "asset", fileName, source });
      emit("types/package.json", '{ "type": "commonjs" }\n');
      for (const [name, file] of Object.entries(input)) {
        const exported = named[name] ? ["*", `{ ${named[name].join(", ")} }`] : ["*"];
        const declarations = file.replace(/^src(.*)\.ts$/, "./types$1.js");
        const source = exported.map((what) => `export ${what} from "${declarations}";\n`).join("");
        for (const extension of ["d.ts", "d.cts"]) emit(`${name}.${extension}`, source);
      }
    },
  };
}
