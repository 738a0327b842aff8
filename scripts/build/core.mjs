import { ENTRIES, fileOf, inputOf, SCRIPTS } from "../entries.mjs";
import { cjs, compile, declarationStubs, esm } from "./shared.mjs";
import { minify } from "./minify.mjs";

const input = inputOf(({ part }) => part == "core");
const edgeInput = Object.fromEntries(
  ENTRIES.filter(({ edgeSource }) => edgeSource).map((entry) => [`edge/${fileOf(entry)}`, entry.edgeSource]),
);

/**
 * Spells the specifier of workerd's own module so that Rollup does not try to resolve it, and yet a worker's bundler
 * folds it into a literal, the only kind that Miniflare's search for modules accepts. Vite's dev server refuses this
 * spelling in a page, so no other module has the import.
 */
const foldableSpecifier = { name: "foldable-specifier", resolveDynamicImport: () => '"cloudflare:" + "workers"' };

const BUILD_OPTIONS = /[\\/]build-options(\.[jt]s)?$/;

/** The plugin replaces the module of build options, so the modules import it rather than hold a copy. */
const importingBuildOptions = {
  external: (id) => BUILD_OPTIONS.test(id),
  output: [
    { ...esm, paths: (id) => (BUILD_OPTIONS.test(id) ? "./build-options.js" : id) },
    { ...cjs, paths: (id) => (BUILD_OPTIONS.test(id) ? "./build-options.cjs" : id) },
  ],
};

export default [
  { input: "src/install/build-options.ts", output: [esm, cjs], plugins: [compile()] },
  { input, ...importingBuildOptions, plugins: [compile(), declarationStubs(input)] },
  // One bundle each, so that they share no chunk.
  ...Object.entries(edgeInput).map(([name, file]) => ({
    input: { [name]: file },
    ...importingBuildOptions,
    plugins: [foldableSpecifier, compile()],
  })),
  ...Object.entries(SCRIPTS).map(([entryFileNames, file]) => ({
    input: file,
    output: { ...esm, format: "iife", entryFileNames },
    plugins: [compile(), minify()],
  })),
];
