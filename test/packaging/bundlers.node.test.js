import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { promisify } from "node:util";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { openBrowser } from "../support/browsers.js";
import { startServer } from "../support/server.js";
import { PROBE, RIGHT_READS } from "./support/probe.js";
import { NAME, Project, RUNTIME_ENTRIES, SCRIPTS } from "./support/project.js";

const project = new Project();

/** Each bundles `entry` for a browser as it does by default, and passes its warnings to `warn`. */
const BUNDLERS = {
  async Vite(entry, warn) {
    project.write("index.html", `<script type="module" src="/entry.js"></script>`);
    const customLogger = { ...vite.createLogger("silent"), warn, warnOnce: warn, error: warn };
    const { output } = await vite.build({ root: project.root, configFile: false, logLevel: "warn", customLogger });
    return output.find(({ isEntry }) => isEntry).code;
  },

  async webpack(entry, warn) {
    const output = { path: join(project.root, "webpack") };
    const stats = await promisify(webpack)({ mode: "production", context: project.root, entry, output });
    const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
    for (const { message } of [...errors, ...warnings]) warn(message);
    return readFileSync(join(output.path, "main.js"), "utf8");
  },

  // Rollup finds no package at all without this plugin.
  async Rollup(entry, warn) {
    const build = await rollup({ input: entry, plugins: [nodeResolve()], onwarn: ({ message }) => warn(message) });
    return (await build.generate({})).output[0].code;
  },

  async esbuild(entry, warn) {
    const { outputFiles, warnings } = await esbuild.build({ entryPoints: [entry], bundle: true, write: false });
    for (const { text } of warnings) warn(text);
    return outputFiles[0].text;
  },
};

const IMPORTS = {
  "the import for its global alone": `import "${NAME}";`,
  "the named import, and every entry that runs in a page": [
    `import { AsyncContext } from "${NAME}";`,
    // React is CommonJS, for which Rollup needs settings. The React entry has tests of its own, in Vite and Next.js.
    ...RUNTIME_ENTRIES.filter((entry) => !entry.endsWith("/react")).map(
      (entry, index) => `import * as e${index} from "${entry}"; globalThis.e${index} = e${index};`,
    ),
  ].join("\n"),
};

describe("the packed package in Chromium, with no setting and no warning", () => {
  const routes = {};
  let browser, server;
  before(async () => {
    await project.installFromPack();
    project.linkPeers();
    server = await startServer(routes);
    browser = await openBrowser("chromium");
  });
  after(async () => {
    await browser?.close();
    await server?.close();
    project.remove();
  });

  async function assertRightReads(html, script) {
    Object.assign(routes, { "/": html, "/script.js": script });
    await browser.goto(server.origin);
    assert.deepEqual(browser.errors().splice(0), []);
    assert.equal(await browser.evaluate(() => globalThis.reads), RIGHT_READS);
  }

  for (const path of SCRIPTS) {
    it(`carries a value across await from a script tag of ${path}`, async () => {
      const script = createRequire(join(project.root, "package.json")).resolve(NAME + path.slice(1));
      await assertRightReads(
        `<script src="/script.js"></script><script>reads = ${PROBE}</script>`,
        readFileSync(script),
      );
    });
  }

  for (const [bundler, bundle] of Object.entries(BUNDLERS)) {
    for (const [what, imports] of Object.entries(IMPORTS)) {
      it(`${bundler} bundles ${what}, and the bundle carries a value across await`, async () => {
        const warnings = [];
        const entry = project.write("entry.js", `${imports}\nglobalThis.reads = ${PROBE};`);
        const script = await bundle(entry, (warning) => warnings.push(warning));
        assert.deepEqual(warnings, []);
        assert.match(script, /await null/);
        await assertRightReads(`<script type="module" src="/script.js"></script>`, script);
      });
    }
  }
});
