import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { cloudflareRecipe } from "./cloudflare.js";
import { edit } from "./support.js";

describe("Vitest in Cloudflare's pool", () => {
  const project = cloudflareRecipe("workers-vitest");

  it("passes its own tests, on the patched backing", () => project.run("npm", "test"));

  it("would run on the engine's backing without its set-up file", async (t) => {
    t.after(edit(project, "vitest.config.js", '"./setup.js"', ""));
    await assert.rejects(project.run("npm", "test"), /expected 'engine' to be 'patched'/);
  });
});
