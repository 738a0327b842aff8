/** Sentry's filters must blame the same file for an error with the polyfill as without it. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { BROWSERS, openBrowser } from "../../support/browsers.js";
import { bundle } from "../../support/bundle.js";
import { startServer } from "../../support/server.js";

/** The app and a third party each have a copy of these. Each fails with nobody to catch the error. */
const failures = () => ({
  timer: (fail) => setTimeout(fail),
  microtask: (fail) => queueMicrotask(fail),
  then: (fail) => Promise.resolve().then(fail),
  finally: (fail) => Promise.resolve().finally(fail),
  "animation frame": (fail) => requestAnimationFrame(fail),
  request(fail) {
    const request = Object.assign(new XMLHttpRequest(), { onloadend: fail });
    request.open("GET", "/tag/app.js");
    request.send();
  },
  "refused callback": () => Promise.resolve().then(() => queueMicrotask(1)),
  "refused source": () => Promise.resolve().then(() => new ReadableStream({ start: 1 })),
  "refused attribute": () => Promise.resolve().then(() => new Image().setAttribute("a b", "")),
  "refused child": () => Promise.resolve().then(() => document.body.appendChild(document.body)),
});
const culprit = (name) => `globalThis.${name} = { kinds: (${failures})(), fail() { throw new Error("${name}"); } };`;

const appOf = (isIntegrated) => `
  ${isIntegrated ? 'import { asyncContextIntegration } from "async-context-polyfill/sentry";' : ""}
  import { addIntegration, init, thirdPartyErrorFilterIntegration, withScope } from "@sentry/browser";
  // As Sentry's bundler plugin marks each of the app's files.
  globalThis._sentryModuleMetadata = { [new Error().stack]: { "_sentryBundlerPluginAppKey:shop": true } };
  ${culprit("app")}
  globalThis.start = (behaviour, options) => {
    init({
      dsn: "http://key@127.0.0.1/1",
      transport: () => ({ send: async () => ({}), flush: async () => true }),
      integrations: (defaults) => [
        ...defaults.filter(({ name }) => name != "Dedupe"),
        ${isIntegrated ? "asyncContextIntegration()," : ""}
        ...(behaviour ? [thirdPartyErrorFilterIntegration({ filterKeys: ["shop"], behaviour })] : []),
      ],
      ...options,
    });
    return { addIntegration, withScope };
  };`;

const [alone, integrated] = await Promise.all(
  [false, true].map((isIntegrated) => bundle({ source: appOf(isIntegrated) }, { format: "iife", minify: true })),
);
const routes = { "/": "<!doctype html>", "/vendor.js": culprit("vendor") };
for (const [mode, app] of Object.entries({ alone, tag: integrated, bundled: integrated })) {
  const scripts = [...(mode == "tag" ? ["/dist/async-context.min.js"] : []), `/${mode}/app.js`, "/vendor.js"];
  routes[`/${mode}`] = `<!doctype html><body>${scripts.map((src) => `<script src="${src}"></script>`).join("")}`;
  routes[`/${mode}/app.js`] = app;
}
const server = await startServer(routes);
after(server.close);

/** Gives the failures whose events got past the filter. */
async function kept(behaviour, options) {
  const sent = [];
  let label, seen;
  const beforeSend = () => (sent.push(label), null);
  const { addIntegration, withScope } = globalThis.start(behaviour, { ...options, beforeSend });
  addIntegration({ name: "Seen", preprocessEvent: () => seen() });
  for (const who of ["app", "vendor"]) {
    const { kinds, fail } = globalThis[who];
    for (const [kind, start] of Object.entries(kinds)) {
      for (const inScope of [false, true]) {
        label = `${who}, ${kind}${inScope ? ", in a scope" : ""}`;
        await new Promise((resolve, reject) => {
          seen = resolve;
          setTimeout(reject, 5000, new Error(`Sentry saw no error for: ${label}`));
          if (inScope) withScope(() => void start(fail));
          else start(fail);
        });
        await new Promise((resolve) => setTimeout(resolve, 2));
      }
    }
  }
  return sent;
}

/** A single frame of ours misleads the last of these, so that is the one that every browser runs. */
const FILTERS = {
  "drop-error-if-contains-third-party-frames": ["drop-error-if-contains-third-party-frames"],
  denyUrls: [null, { denyUrls: ["/vendor.js"] }],
  "drop-error-if-exclusively-contains-third-party-frames": ["drop-error-if-exclusively-contains-third-party-frames"],
};

for (const name of BROWSERS) {
  test(`blame in ${name}`, async (t) => {
    const browser = await openBrowser(name, server.origin);
    t.after(browser.close);
    const keptIn = async (mode, args) => (
      await browser.goto(`${server.origin}/${mode}`),
      browser.evaluate(kept, ...args)
    );
    for (const [filter, args] of Object.entries(FILTERS).slice(name == "chromium" ? 0 : -1)) {
      const expected = await keptIn("alone", args);
      assert.ok(expected.includes("app, then") && !expected.includes("vendor, then"), expected.join("; "));
      for (const mode of ["tag", "bundled"]) {
        await t.test(`${filter} keeps the same errors, ${mode}`, async () =>
          assert.deepEqual(await keptIn(mode, args), expected),
        );
      }
    }
  });
}
