import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { promisify } from "node:util";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import * as esbuild from "esbuild";
import { chromium } from "playwright";
import { rollup } from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { CHROMIUM_OPTIONS } from "../support/browsers.js";
import { PROBE, readsInPage, RIGHT_READS } from "./support/probe.js";
import { ENTRIES, NAME, Project } from "./support/project.js";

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

const RUNTIME_ENTRIES = ENTRIES.filter((entry) => entry !== `${NAME}/plugin`);

const IMPORTS = {
  "the named import": `import { AsyncContext } from "${NAME}";`,
  "the import for its global alone": `import "${NAME}";`,
  "every entry that runs in a page": RUNTIME_ENTRIES.map(
    (entry, index) => `import * as entry${index} from "${entry}"; globalThis.entry${index} = entry${index};`,
  ).join("\n"),
};

describe("with no setting and no warning", () => {
  let browser;
  before(async () => {
    await project.installFromPack();
    project.linkPeers();
    browser = await chromium.launch(CHROMIUM_OPTIONS);
  });
  after(async () => {
    await browser?.close();
    project.remove();
  });

  for (const [bundler, bundle] of Object.entries(BUNDLERS)) {
    for (const [what, imports] of Object.entries(IMPORTS)) {
      it(`${bundler} bundles ${what}, and the bundle carries a value across await`, async () => {
        const warnings = [];
        const entry = project.write("entry.js", `${imports}\nglobalThis.reads = ${PROBE};`);
        const script = await bundle(entry, (warning) => warnings.push(warning));
        assert.deepEqual(warnings, []);
        assert.match(script, /await null/);
        assert.equal(await readsInPage(browser, [script], "module"), RIGHT_READS);
      });
    }
  }
});
