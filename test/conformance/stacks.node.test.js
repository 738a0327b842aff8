// The suite with `preserve: "stacks"`. That option changes only promises, so the whole suite runs in one browser.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { BROWSERS } from "../support/browsers.js";
import { ROOT } from "../support/bundle.js";
import { folderOf, SUITE } from "./bin.js";
import { assertConforms, storedFailures } from "./suite.js";

const reason = 'With preserve: "stacks", an await of a promise takes three turns of the queue.';
const FAILS_NOW = [
  "Awaiting a promise takes 1 turn of the queue",
  "Jobs of different contexts run first in, first out",
];
const PASSES_NOW = ["unhandledrejection fires for a promise whose constructor property was read"];

const failures = [
  ...storedFailures().failures.filter(({ test }) => !PASSES_NOW.includes(test)),
  ...FAILS_NOW.map((test) => ({ file: "language/job-order.any.js", test, reason })),
];
const file = folderOf({
  "expected.json": JSON.stringify({ version: 1, failures }),
  "script.js": `if (globalThis.document) document.currentScript.dataset.asyncContextPreserve = "stacks";
    ${readFileSync(join(ROOT, "dist/async-context.min.js"), "utf8")}`,
});

for (const name of BROWSERS) {
  it(`the script tag conforms in ${name} with preserve: "stacks"`, (t) =>
    assertConforms(t, name, {
      script: file("script.js"),
      tests: SUITE,
      expect: file("expected.json"),
      json: file(`${name}.json`),
      filter: name == "chromium" ? undefined : "language/",
    }));
}
