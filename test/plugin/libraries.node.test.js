import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import plugin from "async-context-polyfill/plugin";
import { BROWSERS } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { pageWith, visit } from "./support.js";

const ENTRY = fileURLToPath(new URL("libraries.js", import.meta.url));

/** The reference: nothing compiled, and nothing installed. */
const withoutPolyfill = {
  name: "without-polyfill",
  setup(build) {
    const contents = `export const AsyncContext = { Variable: class { run(_, f, ...args) { return f(...args) } get() {} } }`;
    build.onLoad({ filter: /[\\/]dist[\\/]index\.js$/ }, ({ path }) =>
      path.includes("node_modules") ? undefined : { contents },
    );
  },
};

const BUILDS = {
  plain: withoutPolyfill,
  on: plugin.esbuild(),
  off: plugin.esbuild({ tracker: false }),
};
const files = { "/data": "[1]" };
for (const [name, used] of Object.entries(BUILDS)) {
  files[`/${name}`] = pageWith(`/${name}.js`);
  files[`/${name}.js`] = await bundle(ENTRY, { plugins: [used] });
}

for (const browser of BROWSERS) {
  describe(`ky, Hono, Dexie, p-queue, RxJS, Zod, Bluebird and jQuery in ${browser}`, () => {
    let plain, compiled;
    before(async () => {
      [plain, ...compiled] = await visit(browser, ["/plain", "/on", "/off"], (path) => files[path]);
    });

    ["on", "off"].forEach((tracker, index) => {
      it(`behave as before when compiled, and keep the context, with the tracker ${tracker}`, () => {
        assert.equal(plain.error, undefined);
        assert.deepEqual(compiled[index], { logs: plain.logs, faults: [] });
      });
    });
  });
}
