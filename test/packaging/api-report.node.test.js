import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { committedReports, currentReports } from "../../scripts/api-report.mjs";

describe("the API report (after a change that is meant, run `node scripts/api-report.mjs`)", () => {
  const [current, committed] = [currentReports(), committedReports()];

  it("has one file for each entry", () => assert.deepEqual(Object.keys(committed), Object.keys(current)));

  for (const name of Object.keys(current)) {
    it(`api/${name} matches the build`, () => assert.equal(current[name], committed[name]?.replaceAll("\r\n", "\n")));
  }
});
