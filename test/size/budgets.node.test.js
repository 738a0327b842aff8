import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { BUDGETS, sizeOf } from "../../scripts/size.mjs";

for (const { file, target, ceiling } of BUDGETS) {
  describe(file, () => {
    it(`is at most ${ceiling} bytes gzipped`, () => assert.ok(sizeOf(file) <= ceiling, `it is ${sizeOf(file)}`));

    it(`expected failure: misses its target of ${target} bytes, for the patches that docs/performance.md lists`, () =>
      assert.ok(sizeOf(file) > target, "the target is met: make it the ceiling, and remove this test"));
  });
}
