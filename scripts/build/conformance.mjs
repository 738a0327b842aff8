import { chmodSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compile } from "./shared.mjs";

const read = (specifier) => readFileSync(createRequire(import.meta.url).resolve(specifier), "utf8");

const NOTICE = `/*!
 * testharness.js, from web-platform-tests (https://github.com/web-platform-tests/wpt), unchanged below this notice.
 *
${readFileSync(new URL("../../src/conformance/testharness-licence.txt", import.meta.url), "utf8").replace(/^(?=[^])/gm, " * ")} */
`;

/** The bin carries its own testharness.js, so that users need not install wpt-runner and its jsdom. */
const harness = {
  name: "testharness",
  generateBundle() {
    const source = NOTICE + read("wpt-runner/testharness/testharness.js");
    this.emitFile({ type: "asset", fileName: "conformance/testharness.js", source });
  },
  writeBundle: () => chmodSync("dist/conformance.js", 0o755),
};

const external = /^node:/;

/** Code that runs in the realm under test. Each is one file, because it is served or evaluated alone. */
const inRealm = (name, format, variable) => ({
  input: `src/conformance/realm/${name}.ts`,
  external,
  output: { dir: "dist", entryFileNames: "conformance/[name].js", format, name: variable },
  plugins: [compile()],
});

export default [
  {
    input: { conformance: "src/conformance/index.ts" },
    external,
    output: { dir: "dist", format: "es", banner: "#!/usr/bin/env node" },
    plugins: [compile(), harness],
  },
  ...["probe", "testdriver", "gc"].map((name) => inRealm(name, "iife")),
  inRealm("bare-shell", "iife", "bareShell"),
  ...["process", "workerd"].map((name) => inRealm(name, "es")),
];
