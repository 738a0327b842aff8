import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { outputOf } from "./pages.js";
import { edit, recipe, VITE_ADDRESS, VITE_READY } from "./support.js";

describe("Angular", () => {
  const project = recipe("angular");

  /** `ng serve` serves the optimised build, because the example's configuration turns nothing off. */
  async function assertRightReads(t, inAngularZone) {
    const configuration = inAngularZone ? ["--configuration=zone"] : [];
    const { origin, stop } = await project.serve(VITE_READY, "ng", "serve", ...configuration, ...VITE_ADDRESS);
    t.after(stop);
    assert.deepEqual(
      JSON.parse(await outputOf(origin, "Order")),
      ["ada", "bob"].map((name) => ({ inTimer: name, inResponse: name, afterAwait: name, inAngularZone })),
    );
  }

  it("keeps tasks apart with no zone.js", (t) => assertRightReads(t, false));

  it("keeps them apart, and in Angular's zone, when it loads after zone.js", (t) => assertRightReads(t, true));

  it("does the same when it loads before zone.js", async (t) => {
    t.after(
      edit(project, "angular.json", '"zone.js", "async-context-polyfill"', '"async-context-polyfill", "zone.js"'),
    );
    await assertRightReads(t, true);
  });
});
