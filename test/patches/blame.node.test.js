// Only Chromium has long animation frames, on which tools base their attribution of INP.
import assert from "node:assert/strict";
import { it } from "node:test";
import { openBrowser } from "../support/browsers.js";
import { startServer } from "../support/server.js";

/** Gives the file that Chromium blames for each slow piece of code. `run` calls a function in a context, or in none. */
async function blameEach(run) {
  let onScripts;
  const observer = new PerformanceObserver((list) => onScripts?.(list.getEntries().flatMap(({ scripts }) => scripts)));
  observer.observe({ type: "long-animation-frame" });
  function spin() {
    for (const start = performance.now(); performance.now() - start < 60;);
  }
  const starts = {
    fetch: () => fetch("/data").then(spin),
    body: async () => (await fetch("/data")).text().then(spin),
    await: async () => spin(await fetch("/data")),
  };
  const blamed = {};
  for (const [name, start] of Object.entries(starts)) {
    const script = await new Promise((resolve) => {
      onScripts = (scripts) => scripts.filter(({ invokerType }) => invokerType == "resolve-promise").forEach(resolve);
      run(start);
    });
    blamed[name] = new URL(script.sourceURL).pathname;
  }
  observer.disconnect();
  return blamed;
}

it("a slow handler of a request's promise is blamed on the page's script", { timeout: 60_000 }, async (t) => {
  const server = await startServer({
    "/": '<!doctype html><script src="/dist/async-context.min.js"></script><body>text<script src="/app.js"></script>',
    "/app.js": String(blameEach),
    "/data": "data",
  });
  t.after(server.close);
  const browser = await openBrowser("chromium", server.origin + "/");
  t.after(browser.close);
  const blamed = await browser.evaluate(async () => [
    await globalThis.blameEach((start) => start()),
    await globalThis.blameEach((start) => new AsyncContext.Variable().run("a", start)),
  ]);
  assert.deepEqual(blamed, Array(2).fill({ fetch: "/app.js", body: "/app.js", await: "/app.js" }));
});
