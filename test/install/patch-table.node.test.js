import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { derivedFiles } from "../../scripts/patch-table.mjs";

it("the type of patch names and the docs' table follow from the declarations", async () => {
  for (const [path, text] of Object.entries(await derivedFiles())) {
    assert.equal(readFileSync(path, "utf8"), text, `${path} is stale: run node scripts/patch-table.mjs`);
  }
});
