import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { cloudflareRecipe, DATES, WRANGLER_DEV, WRANGLER_READY } from "./cloudflare.js";
import { askAtOnce, edit, USERS, VITE_ADDRESS, VITE_READY } from "./support.js";

describe("server-sent events from an async generator in a worker", () => {
  const project = cloudflareRecipe("workers-plugin");

  async function assertEvents(t, command, readOf = (user) => user) {
    const server = await project.serve(...command);
    t.after(server.stop);
    assert.deepEqual(
      await askAtOnce(server.origin),
      USERS.map((user) => `data: ${readOf(user)}\n\n`.repeat(3)),
    );
    assert.doesNotMatch(server.output(), /warning|error/i);
  }

  const wranglerDev = [WRANGLER_READY, "wrangler", ...WRANGLER_DEV];

  for (const date of DATES) {
    function setDate(t) {
      for (const config of ["wrangler.jsonc", "wrangler.vite.jsonc"]) t.after(edit(project, config, DATES[0], date));
    }

    it(`keep their context in plain wrangler, at the date ${date}`, async (t) => {
      setDate(t);
      await assertEvents(t, wranglerDev);
      await project.run("wrangler", "deploy", "--dry-run", "--outdir", "deployed");
      assert.match(project.read("deployed/worker.js"), /resume\w*\(.*yield/, "the deployed worker is compiled");
    });

    it(`keep it on Vite's dev server, at the date ${date}`, async (t) => {
      setDate(t);
      await assertEvents(t, [VITE_READY, "vite", "dev", ...VITE_ADDRESS]);
    });

    it(`keep it in Vite's build, at the date ${date}`, async (t) => {
      setDate(t);
      // The build leaves a file here that would send wrangler to Vite's output.
      t.after(() => rmSync(join(project.root, ".wrangler/deploy"), { recursive: true, force: true }));
      assert.equal((await project.run("vite", "build")).stderr, "");
      await assertEvents(t, [VITE_READY, "vite", "preview", ...VITE_ADDRESS]);
    });
  }

  it("read the default without the plugin", async (t) => {
    t.after(edit(project, "build.js", "asyncContext.esbuild()", ""));
    await assertEvents(t, wranglerDev, () => "nobody");
  });
});
