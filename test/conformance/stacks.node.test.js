// The suite with `preserve: "stacks"`. That option changes only promises, so the whole suite runs in one browser.
import { it } from "node:test";
import { BROWSERS } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { folderOf, SUITE } from "./bin.js";
import { assertConforms, storedFailures } from "./suite.js";

const reason = 'With preserve: "stacks", an await of a promise takes three turns of the queue.';
const FAILS_NOW = [
  "Awaiting a promise takes 1 turn of the queue",
  "Jobs of different contexts run first in, first out",
];
const PASSES_NOW = ["unhandledrejection fires for a promise whose constructor property was read"];

// A script tag takes no options in a worker. `/install` does, and it has what the full tag has.
const source = `import { install } from "async-context-polyfill/install";
  install({ preserve: "stacks", loads: "thorough" });`;
const stillFails = ({ test, reason }) => !PASSES_NOW.includes(test) && !/\bthorough\b|full tag/.test(reason);

const failures = [
  ...storedFailures().failures.filter(stillFails),
  ...FAILS_NOW.map((test) => ({ file: "language/job-order.any.js", test, reason })),
  {
    file: "dom/popups.window.js",
    test: "An async function of a popup keeps its caller's context",
    reason: 'With preserve: "stacks", the await of a popup is not hooked, because its async stacks would be lost.',
  },
];
const file = folderOf({
  "expected.json": JSON.stringify({ version: 1, failures }),
  "script.js": await bundle({ source }, { format: "iife" }),
});

for (const name of BROWSERS) {
  it(`the polyfill conforms in ${name} with preserve: "stacks"`, (t) =>
    assertConforms(t, name, {
      script: file("script.js"),
      tests: SUITE,
      expect: file("expected.json"),
      json: file(`${name}.json`),
      filter: name == "chromium" ? undefined : "language/",
    }));
}
