import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { outputOf } from "./pages.js";
import { askAtOnce, recipe, USERS, VITE_ADDRESS, VITE_READY } from "./support.js";

describe("SvelteKit", () => {
  const project = recipe("sveltekit");

  async function assertRightReads(t, command) {
    const { origin, stop, output } = await project.serve(VITE_READY, "vite", command, ...VITE_ADDRESS);
    t.after(stop);
    assert.deepEqual(await askAtOnce(new URL("/api", origin)), USERS);
    assert.deepEqual(
      (await askAtOnce(origin)).map((html) => /Loaded for (\w+), and rendered for (\w+)/.exec(html).slice(1)),
      USERS.map((user) => [user, user]),
    );
    assert.equal(await outputOf(origin, "Order"), "ada,bob");
    assert.doesNotMatch(output(), /error/i);
  }

  it("keeps requests and clicks apart on the dev server", (t) => assertRightReads(t, "dev"));

  it("keeps them apart in the production build", async (t) => {
    await project.run("vite", "build");
    await assertRightReads(t, "preview");
  });
});
