import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { manifestFields } from "../../scripts/entries.mjs";

test("package.json's exports follow the list of entries (if not, run `npm run entries`)", () => {
  const { exports, typesVersions } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  // As text, because the order of conditions decides which one wins.
  assert.equal(JSON.stringify({ exports, typesVersions }, null, 2), JSON.stringify(manifestFields(), null, 2));
});
