import assert from "node:assert/strict";
import { it } from "node:test";
import { describeSize, LIMITS, sizeOf } from "../../scripts/size.mjs";

for (const [file, { ceiling }] of Object.entries(LIMITS)) {
  it(`${file} has not grown past ${ceiling} bytes gzipped`, (t) => {
    t.diagnostic(describeSize(file));
    assert.ok(sizeOf(file) <= ceiling, describeSize(file));
  });
}
