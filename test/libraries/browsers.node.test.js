/** Serves its own page, because the cases need three origins that echo requests. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { BROWSERS, BROWSERS_FOR_OPTIONS, openBrowser } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { startOrigins } from "./origins.js";

const files = {
  "/remote.html": '<!doctype html><script src="/remote.js"></script>',
  "/remote.js": await bundle("test/libraries/propagation/remote.js", { format: "iife" }),
  "/cases.js": await bundle({
    source: `
      import "async-context-polyfill";
      import portable from "./test/libraries/portable.cases.js";
      import propagation from "./test/libraries/propagation/page.cases.js";
      import instrumentations from "./test/libraries/opentelemetry/instrumentations.cases.js";
      globalThis.cases = { ...portable, ...propagation, ...instrumentations };`,
  }),
};
const { origins, close } = await startOrigins(files);
files["/"] = `<!doctype html><body>
  <script>ORIGINS = ${JSON.stringify(origins)}</script><script type="module" src="/cases.js"></script>`;
files["/stacks.html"] = files["/"].replace(
  "<body>",
  '<script src="/tag.js" data-async-context-preserve="stacks"></script><body>',
);
files["/tag.js"] = readFileSync(new URL("../../dist/async-context.full.min.js", import.meta.url), "utf8");
after(close);

const RUNS = [
  ...BROWSERS.map((name) => [name, "/", ""]),
  ...BROWSERS_FOR_OPTIONS.map((name) => [name, "/stacks.html", ' with preserve: "stacks"']),
];

for (const [name, path, option] of RUNS) {
  test(`the libraries in ${name}${option}`, async (t) => {
    const browser = await openBrowser(name, origins.home + path);
    t.after(browser.close);
    const sentences = await browser.evaluate(() => Object.keys(globalThis.cases));
    assert.notEqual(sentences.length, 0);
    for (const sentence of sentences) {
      const run = () => browser.evaluate(async (sentence) => void (await globalThis.cases[sentence]()), sentence);
      await t.test(sentence, { timeout: 60_000 }, run);
    }
  });
}
