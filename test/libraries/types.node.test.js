import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { ROOT } from "../support/bundle.js";

const usage = ["async-hooks", "opentelemetry", "propagation", "react", "sentry", "thenables"].map((entry) =>
  fileURLToPath(new URL(`${entry}/usage.mts`, import.meta.url)),
);

for (const [title, settings] of Object.entries({
  "for a bundler, with the DOM": { module: "esnext", moduleResolution: "bundler", lib: ["es2022", "dom"] },
  "for Node, with no DOM": { module: "node16", lib: ["es2022"], exactOptionalPropertyTypes: true },
})) {
  test(`the declarations infer, accept and refuse what they should under strict, ${title}`, () => {
    const json = { strict: true, noEmit: true, target: "es2022", types: ["node"], ...settings };
    const program = ts.createProgram(usage, ts.convertCompilerOptionsFromJson(json, ROOT).options);
    const ours = program.getSourceFiles().filter(({ fileName }) => !fileName.startsWith(ROOT + "node_modules"));
    assert.notEqual(ours.length, 0);
    const host = { getCanonicalFileName: String, getCurrentDirectory: () => ROOT, getNewLine: () => "\n" };
    const diagnostics = ours.flatMap((file) => ts.getPreEmitDiagnostics(program, file));
    assert.equal(ts.formatDiagnostics(diagnostics, host), "");
  });
}
