import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { cloudflareRecipe, DATES, WRANGLER_DEV, WRANGLER_READY } from "./cloudflare.js";
import { askAtOnce, edit, USERS } from "./support.js";

const CONFIGS = ["wrangler.jsonc", "prices/wrangler.jsonc"];
const STEPS = ["ServiceFetch", "ServiceCall", "DurableObject"].flatMap((step) => [`in${step}`, `after${step}`]);

describe("wrangler", () => {
  const project = cloudflareRecipe("wrangler");

  async function assertRightReads(t) {
    const configs = CONFIGS.flatMap((config) => ["-c", config]);
    const server = await project.serve(WRANGLER_READY, "wrangler", ...WRANGLER_DEV, ...configs);
    t.after(server.stop);
    const users = [...USERS, ""];
    assert.deepEqual(
      (await askAtOnce(server.origin, users)).map((text) => JSON.parse(text)),
      users.map((user) => ({
        ...Object.fromEntries(STEPS.map((step) => [step, user || "nobody"])),
        unnamed: "nobody",
      })),
    );
    assert.doesNotMatch(server.output(), /warning|error/i);
  }

  for (const date of DATES) {
    function setDate(t) {
      for (const config of CONFIGS) t.after(edit(project, config, `"${DATES[0]}"`, `"${date}"`));
    }

    it(`keeps requests apart in \`wrangler dev\`, at the date ${date}`, async (t) => {
      setDate(t);
      await assertRightReads(t);
    });

    it(`makes a bundle in \`deploy --dry-run\` that keeps them apart too, at the date ${date}`, async (t) => {
      setDate(t);
      const { stderr } = await project.run("wrangler", "deploy", "--dry-run", "--outdir", "dist");
      assert.equal(stderr, "");
      assert.ok(project.read("dist/shop.js").includes("dist/edge/index.js"), "it holds the edge build");
      const restore = edit(project, "wrangler.jsonc", '"main": "shop.js"', '"main": "dist/shop.js"');
      await assertRightReads(t).finally(restore);
    });
  }
});
