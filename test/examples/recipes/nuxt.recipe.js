import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { outputOf } from "./pages.js";
import { askAtOnce, freePort, recipe, USERS } from "./support.js";

describe("Nuxt", () => {
  const project = recipe("nuxt");
  project.env.NUXT_TELEMETRY_DISABLED = "1";

  async function assertRightReads(t, ...command) {
    // Nuxt takes the port 0 to mean its default one.
    Object.assign(project.env, { HOST: "127.0.0.1", PORT: await freePort() });
    const { origin, stop, output } = await project.serve(...command);
    t.after(stop);
    assert.deepEqual(await askAtOnce(new URL("/api/user", origin)), USERS);
    assert.deepEqual(
      (await askAtOnce(origin)).map((html) => /Loaded for (\w+)/.exec(html)[1]),
      USERS,
    );
    assert.equal(await outputOf(origin, "Order"), "ada,bob");
    assert.doesNotMatch(output(), /error/i);
  }

  it("keeps requests and clicks apart on the dev server", (t) =>
    assertRightReads(t, /Local: +(http:\S+)\s[^]*Nitro server built/, "nuxt", "dev", "--no-fork"));

  it("keeps them apart in the production build", async (t) => {
    await project.run("nuxt", "build");
    await assertRightReads(t, /Listening on (http:\S+)\s/, process.execPath, ".output/server/index.mjs");
  });
});
