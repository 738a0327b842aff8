import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { describe, it } from "node:test";
import { compile } from "../plugin/support.js";
import { bundle } from "../support/bundle.js";
import { programsModule } from "../support/programs/generate.js";

/** Builds from the source, with each `[file, text, replacement]` applied. */
const editing = (edits) => ({
  name: "edits",
  setup: (build) =>
    build.onLoad({ filter: /tracker[\\/]\w+\.ts$/ }, async ({ path }) => {
      let contents = await readFile(path, "utf8");
      for (const [, text, replacement] of edits.filter(([file]) => path.endsWith(file))) {
        assert.ok(contents.includes(text), `${path} no longer has ${text}`);
        contents = contents.replace(text, replacement);
      }
      return { contents, loader: "ts" };
    }),
});

const CHECKING = ["invariants.ts", "CHECKS_INVARIANTS: boolean = false", "CHECKS_INVARIANTS = true"];

async function run(options, programs, edits = []) {
  const source = `
    import { install } from "./src/entries/install.ts";
    import { runPrograms } from "./test/support/programs/run.js";
    process.on("unhandledRejection", () => {});
    ${programs.replace("export default", "const programs =")}
    const { Variable } = install({ backing: "patched", ...${JSON.stringify(options)} }).AsyncContext;
    const report = (result) => (console.log(JSON.stringify(result)), process.exit());
    globalThis.onBrokenInvariant = (broken) => report({ broken });
    runPrograms(programs, Variable).then(({ lost, wrong }) => report({ lost, wrong }));`;
  const code = await bundle({ source }, { format: "cjs", platform: "node", plugins: [editing([CHECKING, ...edits])] });
  return JSON.parse(execFileSync(process.execPath, { input: code, timeout: 60_000 }));
}

describe("random programs break none of the tracker's invariants", () => {
  for (const [title, options, programs] of [
    ["by default", {}, programsModule({ seed: 11, count: 150 })],
    ['with preserve: "stacks"', { preserve: "stacks" }, programsModule({ seed: 12, count: 150 })],
    ["compiled", {}, compile(programsModule({ seed: 13, count: 150 }))],
  ]) {
    it(title, async () => assert.deepEqual(await run(options, programs), { lost: 0, wrong: 0 }));
  }
});

describe("a tracker with a fault breaks one", () => {
  for (const [number, text, replacement] of [
    [1, "headMapping = segment.mapping;", "headMapping = EMPTY;"],
    [2, "tail.mapping = inherited;", "tail.mapping = [...inherited];"],
    [3, "headLife = segment.life - 1;", "headLife = segment.life - 1;\n  tail = segment;"],
    [4, "    callback?.();\n    addOwedLeave();", "    callback?.();"],
  ]) {
    it(`invariant ${number}`, async () => {
      const { broken } = await run({}, programsModule({ count: 10 }), [["tracker.ts", text, replacement]]);
      assert.match(String(broken), new RegExp(`^${number},`));
    });
  }
});
