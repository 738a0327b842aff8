import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import { BROWSER_NAMES, BROWSERS } from "../support/browsers.js";
import { bundle, ROOT } from "../support/bundle.js";
import { compile } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "async-context-compiled-"));
const tests = join(folder, "tests");
after(() => rmSync(folder, { recursive: true, force: true }));

for (const name of ["language", "resources"]) {
  cpSync(join(ROOT, "wpt-style-tests", name), join(tests, name), { recursive: true });
}
cpSync(join(ROOT, "dist/plugin-runtime.js"), join(tests, "language/resources/runtime.js"));
for (const name of readdirSync(tests, { recursive: true }).filter((name) => /^language.*\.js$|helpers/.test(name))) {
  const source = readFileSync(join(tests, name), "utf8");
  // The runner reads the comments at the top, and no bundler is there to resolve the runtime.
  const meta = source.match(/^\/\/ META:.*\n/gm)?.join("") ?? "";
  const code = compile(source, name).replace("async-context-polyfill/plugin/runtime", "./runtime.js");
  writeFileSync(join(tests, name), meta + code.replaceAll("// META:", "//"));
}

const SPECIES = ["a handler", "no handler"].map((handlers) => ({
  file: "language/promise-reactions.any.js",
  test: `NewPromiseReactionJob: with ${handlers}, the derived promise's resolve function runs in the context of then()`,
  runtimes: ["node"],
  reason:
    "Node 20's AsyncLocalStorage does not cover a custom species' resolve function, and no syntax comes before it.",
}));

const TRACKER = {
  file: "language/unhandled-rejections.any.js",
  test: "unhandledrejection fires for a promise whose constructor property was read",
  runtimes: ["workerd", ...BROWSER_NAMES],
  reason: "The tracker takes that read for an await. With the tracker off this passes.",
};

describe("the compiled conformance suite passes its language rows", () => {
  for (const [title, disable] of [
    ["tracker on", []],
    ["tracker off", ["await"]],
  ]) {
    const engines = disable.length ? [] : ["node", "workerd+nodejs_compat"];
    for (const runtime of [...engines, "workerd", ...BROWSERS]) {
      it(`in ${runtime}, ${title}`, async () => {
        const script = join(folder, "polyfill.js");
        const source = `import { install } from "async-context-polyfill/install"; install(${JSON.stringify({ disable })});`;
        writeFileSync(script, await bundle({ source }, { format: "iife" }));
        const expect = join(folder, "expected.json");
        writeFileSync(expect, JSON.stringify({ version: 1, failures: disable.length ? [] : [...SPECIES, TRACKER] }));
        const options = { script, tests, runtime, expect };
        if (BROWSERS.includes(runtime)) options.scope = "window";
        const args = Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
        const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, "dist/conformance.js"), ...args]);
        assert.equal(status, 0, `${stdout}${stderr}`);
      });
    }
  }
});
