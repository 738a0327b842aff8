import { cjs, compile, declarationStubs, esm, minify, withDeclarations } from "./shared.mjs";

export const CORE_SOURCES = ["src/{index,install,intrinsics}.ts", "src/{spec,backings,promise,hosts,install}/*.ts"];

export default [
  {
    input: ["src/index.ts", "src/install.ts"],
    output: [esm, cjs],
    plugins: [compile(CORE_SOURCES, withDeclarations), declarationStubs(["index", "install"]), minify()],
  },
  {
    input: { "edge/index": "src/edge.ts" },
    output: esm,
    plugins: [compile([...CORE_SOURCES, "src/edge.ts"]), minify()],
  },
  {
    input: "src/script.ts",
    output: { ...esm, format: "iife", entryFileNames: "async-context.min.js" },
    plugins: [compile([...CORE_SOURCES, "src/script.ts"]), minify()],
  },
];
