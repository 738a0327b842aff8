import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { withChromiumPage } from "../support/chromium-page.js";

describe("after a forced collection in Chromium, only what may still run holds its context", () => {
  for (const listeners of ["dispatch", "registration"]) {
    it(`with listeners by ${listeners}`, async () => {
      const options = { entry: "test/core/memory.page.js", attributes: `data-async-context-listeners="${listeners}"` };
      const { alive } = await withChromiumPage(options, (page) => page.evaluate("subject.retainers()"));
      assert.deepEqual(alive, ["control: a snapshot", "control: a pending timer"]);
    });
  }
});
