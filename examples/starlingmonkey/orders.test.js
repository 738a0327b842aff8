import assert from "node:assert/strict";
import { it } from "node:test";
import { orderAll } from "./dist/node/orders.js";

it("keeps overlapping orders apart", async () => {
  assert.deepEqual(await orderAll(["ada", "bob"]), ["ada,ada,ada", "bob,bob,bob", "nobody"]);
});
