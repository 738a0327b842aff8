import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import { ROOT } from "../support/bundle.js";
import { EXPECTED_FAILURES, POLYFILL, runBin, RUNTIMES } from "./bin.js";

async function assertConforms(t, script, runtime) {
  // A test that passes takes no longer for this timeout, and a busy machine does not fail it.
  const { code, stdout, stderr, report } = await runBin({ script, runtime, expect: EXPECTED_FAILURES, timeout: 30 });
  const lines = stdout.trim().split("\n");
  assert.equal(code, 0, [...lines.filter((line) => !/^\[.* 0 failed/.test(line)), stderr].join("\n"));
  assert.ok(report.summary.passed > 0);
  t.diagnostic(lines.at(-2));
}

for (const runtime of [...RUNTIMES, "workerd+nodejs_compat"])
  it(`the classic script conforms in ${runtime}`, (t) => assertConforms(t, POLYFILL, runtime));

it("the edge build conforms in workerd", (t) => assertConforms(t, join(ROOT, "dist/edge/index.js"), "workerd"));
