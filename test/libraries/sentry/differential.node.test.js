/**
 * Runs each scenario on each supported major version of the SDK, in an iframe of its own: once with Sentry alone, and
 * once with the polyfill and the integration. Chromium runs them all. Browsers differ in how they report errors, so
 * the others run the scenarios about errors, on the newest version.
 */
import { after, test } from "node:test";
import asyncContext from "async-context-polyfill/plugin";
import { assert, config } from "chai";
import { BROWSERS, openBrowser } from "../../support/browsers.js";
import { bundle } from "../../support/bundle.js";
import { startServer } from "../../support/server.js";
import { overlapping, sequential } from "./scenarios.js";

config.truncateThreshold = 0;

const SDKS = { 8: "sentry-browser-8", 9: "sentry-browser-9", 10: "sentry-browser-10", 11: "@sentry/browser" };

/** The other ways to load the polyfill take turns with the versions, since every combination would be too slow. */
const SET_UPS = {
  8: { plugins: [asyncContext.esbuild()] },
  9: { tag: '<script src="/dist/async-context.min.js" data-async-context-preserve="stacks"></script>' },
};

/** Naming what the scenarios use lets the bundler drop the rest of the SDK, which each iframe would have to load. */
const USED = `Scope addBreadcrumb addEventProcessor addIntegration browserTracingIntegration captureException flush
  featureFlagsIntegration getActiveSpan getCurrentScope getIsolationScope init lastEventId setContext
  setExtra setTag setUser spanToJSON startNewTrace startSession startSpan startSpanManual withActiveSpan
  withIsolationScope withScope`.split(/\s+/);

const appOf = (sdk, isIntegrated) => `
  ${isIntegrated ? 'import { asyncContextIntegration } from "async-context-polyfill/sentry";' : ""}
  import * as sdk from "${sdk}";
  import { runScenario } from "./test/libraries/sentry/app.js";
  const Sentry = { ${USED.map((name) => `${name}: sdk.${name}`)} };
  globalThis.run = (name) => runScenario(Sentry, (options) => [${isIntegrated ? "asyncContextIntegration(options)" : ""}], name);`;

const routes = { "/": "<!doctype html><body>", "/data": "data" };
for (const [major, sdk] of Object.entries(SDKS)) {
  for (const mode of ["alone", "integrated"]) {
    const { plugins = [], tag = "" } = (mode == "integrated" && SET_UPS[major]) || {};
    const source = appOf(sdk, mode == "integrated");
    const script = await bundle({ source }, { format: "iife", minify: true, plugins });
    routes[`/${major}/${mode}`] = `<!doctype html><body>${tag}<script src="/${major}/${mode}.js"></script>`;
    routes[`/${major}/${mode}.js`] = (_, response) => (response.setHeader("cache-control", "max-age=600"), script);
  }
}
const server = await startServer(routes);
after(server.close);

function runInFrames(paths, name) {
  const timeout = () => new Promise((_, reject) => setTimeout(reject, 15_000, new Error("The scenario hangs")));
  return Promise.all(
    paths.map(async (src) => {
      const frame = document.body.appendChild(Object.assign(document.createElement("iframe"), { src }));
      await new Promise((resolve) => (frame.onload = resolve));
      try {
        return JSON.parse(JSON.stringify(await Promise.race([frame.contentWindow.run(name), timeout()])));
      } finally {
        frame.remove();
      }
    }),
  );
}

/** An event may gain data from its task, and its span may be a nearer one. Everything else must be the same. */
function assertNothingLost(ours, alone, message) {
  assert.deepEqual(ours.result, alone.result, message);
  assert.lengthOf(ours.events, alone.events.length, message);
  for (const [index, { tags, extra, contexts, span, ...same }] of alone.events.entries()) {
    const event = ours.events[index];
    const where = `${message}, event "${same.text}"`;
    assert.deepInclude(event, same, where);
    assert.include(event.tags, tags, where);
    assert.includeMembers(event.extra, extra, where);
    assert.includeMembers(event.contexts, contexts, where);
    if (span) assert.exists(event.span, where);
  }
  const sent = ({ spans }) => spans.map(({ name, trace, url }) => [name, trace, url].join());
  assert.sameMembers(sent(ours), sent(alone), message);
}

for (const name of BROWSERS) {
  test(`Sentry in ${name}`, async (t) => {
    const browser = await openBrowser(name, server.origin);
    t.after(browser.close);
    const majors = name == "chromium" ? Object.keys(SDKS) : ["11"];
    const chosen = (table) => Object.entries(table).filter(([text]) => name == "chromium" || /error|throw/.test(text));
    const run = (mode, sentence) =>
      browser.evaluate(
        runInFrames,
        majors.map((major) => `/${major}/${mode}`),
        sentence,
      );

    for (const [sentence, { check }] of chosen(sequential)) {
      await t.test(`as with Sentry alone, ${sentence}`, async () => {
        const [alone, ours] = [await run("alone", sentence), await run("integrated", sentence)];
        for (const [index, major] of majors.entries()) {
          assertNothingLost(ours[index], alone[index], `version ${major}`);
          check?.(ours[index], assert);
        }
      });
    }

    for (const [sentence, { check }] of chosen(overlapping)) {
      await t.test(`among other tasks, ${sentence}`, async (t) => {
        for (const [index, ours] of (await run("integrated", sentence)).entries()) {
          await t.test(`version ${majors[index]}`, () => check(ours, assert, majors[index]));
        }
      });
    }
  });
}
