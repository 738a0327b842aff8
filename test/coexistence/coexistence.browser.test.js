/**
 * Each library gets two fresh frames: one where it loads after our script tag, and one where it loads before.
 * This page must not load the polyfill, which would then install itself in the frames.
 */
import { assert } from "chai";

const LIBRARIES = [
  "zone",
  "core-js",
  "dexie",
  "bluebird",
  "jquery",
  "sentry",
  "rrweb",
  "react",
  "vue",
  "lit",
  "htmx",
  "alpine",
  "rxjs",
  "immer",
  "fake-timers",
];
const POLYFILL = '<script nonce="coexistence" defer src="/dist/async-context.min.js"></script>';
const STRICT_POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; connect-src ${origin};
  script-src 'nonce-coexistence'; require-trusted-types-for 'script'; trusted-types app">`;

const entry = (name) => `<script nonce="coexistence" type="module" src="/test/coexistence/${name}.entry.js"></script>`;

/** Deferred scripts and modules run in the order of their tags. */
async function describeFrame(title, head) {
  const frame = Object.assign(document.createElement("iframe"), { srcdoc: `<!doctype html>${head}<body>` });
  await new Promise((resolve) => (document.body.appendChild(frame).onload = resolve));
  const { coexistence } = frame.contentWindow;

  describe(title, () => {
    it("both load with no error, and only into their frame", () => {
      assert.deepEqual([...coexistence.errors], []);
      assert.isFunction(frame.contentWindow.AsyncContext.Variable);
      assert.notProperty(window, "AsyncContext");
    });
    for (const sentence of coexistence?.sentences ?? []) {
      it(sentence, async () => {
        const failure = await new Promise((resolve) => coexistence.run(sentence, resolve));
        if (failure) assert.fail(failure);
      });
    }
    after(() => frame.remove());
  });
}

for (const name of LIBRARIES) {
  await describeFrame(`${name}, loaded after the polyfill`, POLYFILL + entry(name));
  await describeFrame(`${name}, loaded before the polyfill`, entry(name) + POLYFILL);
}
// These replace or examine `Promise`, which that option gives a stand-in.
for (const name of ["zone", "core-js", "dexie", "bluebird", "sentry"]) {
  const tag = POLYFILL.replace("defer", 'defer data-async-context-preserve="stacks"');
  await describeFrame(`${name}, loaded after the polyfill with preserve: "stacks"`, tag + entry(name));
  await describeFrame(`${name}, loaded before the polyfill with preserve: "stacks"`, entry(name) + tag);
}
await describeFrame("SES, with the polyfill between its two steps", entry("ses") + POLYFILL + entry("ses-harden"));
await describeFrame("a strict CSP with Trusted Types", STRICT_POLICY + entry("csp") + POLYFILL);
