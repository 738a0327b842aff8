/** Serves its own pages, because the cases need three origins that echo requests. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { BROWSERS, openInBrowser } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { startOrigins } from "./servers.js";

const files = {
  "/remote.html": '<!doctype html><script src="/remote.js"></script>',
  "/remote.js": await bundle("test/adapters/remote.js", { format: "iife" }),
  "/cases.js": await bundle({
    source: `
      import "async-context-polyfill";
      import portable from "./test/adapters/portable.cases.js";
      import page from "./test/adapters/page.cases.js";
      import instrumentations from "./test/adapters/instrumentations.cases.js";

      const results = {};
      for (const [name, run] of Object.entries({ ...portable, ...page, ...instrumentations })) {
        const hung = new Promise((_, reject) => setTimeout(reject, 60_000, new Error("it did not end")));
        results[name] = await Promise.race([(async () => run())(), hung]).then(
          () => "passed",
          (error) => error + "\\n" + error?.stack,
        );
      }
      await fetch("/results", { method: "POST", body: JSON.stringify(results) });`,
  }),
};
const { origins, nextResults, close } = await startOrigins(files);
files["/"] = `<!doctype html><body>
  <script>ORIGINS = ${JSON.stringify(origins)}</script><script type="module" src="/cases.js"></script>`;
after(close);

for (const name of BROWSERS) {
  test(`the adapters in ${name}`, async (t) => {
    const browser = await openInBrowser(name, origins.home);
    const results = Object.entries(await nextResults().finally(() => browser.close()));
    assert.notEqual(results.length, 0);
    for (const [sentence, result] of results) await t.test(sentence, () => assert.equal(result, "passed"));
  });
}
