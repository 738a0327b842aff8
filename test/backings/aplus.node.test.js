import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { it } from "node:test";
import { ROOT } from "../support/bundle.js";

it("the patched Promise passes the Promises/A+ suite", () => {
  const command = [
    "node_modules/promises-aplus-tests/lib/cli.js",
    "test/backings/aplus.adapter.cjs",
    "--reporter",
    "dot",
    "--timeout",
    "5000",
  ];
  const { status, stdout } = spawnSync(process.execPath, command, { cwd: ROOT, encoding: "utf8" });
  assert.equal(status, 0, stdout);
  assert.match(stdout, /872 passing/);
});
