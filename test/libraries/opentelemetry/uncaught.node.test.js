/** Runs the sample of docs/opentelemetry.md that logs uncaught errors, and lets overlapping spans fail under it. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { findSamples } from "../../docs/markdown.js";
import { BROWSERS, openBrowser } from "../../support/browsers.js";
import { bundle, ROOT } from "../../support/bundle.js";
import { startServer } from "../../support/server.js";

const { code } = findSamples(readFileSync(join(ROOT, "docs/opentelemetry.md"), "utf8")).find(({ code }) =>
  code.includes("logUncaught"),
);
const source = `
  globalThis.records = [];
  const exporter = { export: (batch, done) => (records.push(...batch), done({ code: 0 })) };
  ${code.replace('import "./polyfill.js";', "")}
  globalThis.tracer = trace.getTracer("test");`;

const MODES = ["order", "stacks"];
const routes = { "/data": "data", "/page.js": await bundle({ source }) };
for (const mode of MODES) {
  routes[`/${mode}`] = `<!doctype html>
    <script src="/dist/async-context.min.js" data-async-context-preserve="${mode}"></script>
    <script type="module" src="/page.js"></script>`;
}
const server = await startServer(routes);
after(server.close);

async function failInSpans() {
  const { records, tracer } = globalThis;
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const fail = (text) => {
    throw new Error(text);
  };
  const failures = {
    "after an await": async (text) => (await fetch("/data"), fail(text)),
    "in a timer": (text) => void setTimeout(fail, 1, text),
    "in a handler of then": (text) => void sleep(1).then(() => fail(text)),
    "with a string": async (text) => (await sleep(1), Promise.reject(`Error: ${text}`)),
  };
  const expected = { "Error: in no span": "none" };
  for (const [kind, failure] of Object.entries(failures)) {
    for (const text of [`${kind} 1`, `${kind} 2`]) {
      tracer.startActiveSpan(text, (span) => ((expected[`Error: ${text}`] = span.spanContext().spanId), failure(text)));
    }
  }
  setTimeout(fail, 1, "in no span");
  for (let tries = 0; records.length < Object.keys(expected).length && tries < 1000; tries++) await sleep(10);
  const actual = Object.fromEntries(records.map(({ body, spanContext }) => [body, spanContext?.spanId ?? "none"]));
  return { actual, expected };
}

for (const name of BROWSERS) {
  test(`an uncaught error is logged with its own span in ${name}`, async (t) => {
    const browser = await openBrowser(name);
    t.after(browser.close);
    for (const mode of MODES) {
      await browser.goto(`${server.origin}/${mode}`);
      const { actual, expected } = await browser.evaluate(failInSpans);
      assert.deepEqual(actual, expected, `preserve: ${mode}: ${JSON.stringify(actual)}`);
    }
  });
}
