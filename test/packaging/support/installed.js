import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { chromium } from "playwright";
import { CHROMIUM_OPTIONS } from "../../support/browsers.js";
import { bundle } from "../../support/bundle.js";
import { startWorker } from "../../support/workerd.js";
import { PROBE, readsInPage, RIGHT_READS } from "./probe.js";
import { ENTRIES, MANIFEST, NAME, Project } from "./project.js";

const IMPORT = `import { AsyncContext } from "${NAME}";`;

/** What must hold however the package was installed. `install` takes a `Project`. */
export function describeInstalled(title, install) {
  describe(title, () => {
    const project = new Project();
    const node = async (file, source) =>
      (await project.run(process.execPath, project.write(file, source))).stdout.trim();
    let browser;

    before(async () => {
      await install(project);
      browser = await chromium.launch(CHROMIUM_OPTIONS);
    });
    after(async () => {
      await browser?.close();
      project.remove();
    });

    it("brings no other package with it", () => {
      assert.deepEqual(
        readdirSync(join(project.root, "node_modules")).filter((name) => name[0] !== "."),
        [NAME],
      );
    });

    it("carries a value across a native await in Chromium, from a script tag", async () => {
      const script = createRequire(join(project.root, "package.json")).resolve(`${NAME}/dist/async-context.min.js`);
      assert.equal(await readsInPage(browser, [readFileSync(script), `globalThis.reads = ${PROBE}`]), RIGHT_READS);
    });

    it("carries it in Chromium, from a bundle", async () => {
      const script = await bundle(project.write("page.js", `${IMPORT} globalThis.reads = ${PROBE}`));
      assert.match(script, /await null/);
      assert.equal(await readsInPage(browser, [script], "module"), RIGHT_READS);
    });

    for (const conditions of [["workerd", "worker", "browser"], []]) {
      it(`carries it in workerd with no flag, bundled ${conditions.length ? "with" : "without"} its export conditions`, async () => {
        const source = `${IMPORT} export default { fetch: async () => new Response(await ${PROBE}) };`;
        const worker = await startWorker(project.write("worker.js", source), { esbuild: { conditions, external: [] } });
        try {
          assert.equal(await (await worker.dispatchFetch("http://localhost/")).text(), RIGHT_READS);
        } finally {
          await worker.dispose();
        }
      });
    }

    it("carries it in Node, by import and by require", async () => {
      const print = `${PROBE}.then(console.log);`;
      assert.equal(await node("main.mjs", IMPORT + print), RIGHT_READS);
      assert.equal(await node("main.cjs", `const { AsyncContext } = require("${NAME}"); ${print}`), RIGHT_READS);
    });

    for (const bin of Object.keys(MANIFEST.bin)) {
      it(`has a command ${bin} that runs`, async () => {
        const { stdout } = await project.run(join(project.root, "node_modules/.bin", bin), "--help");
        assert.match(stdout, new RegExp(bin));
      });
    }

    describe("with its optional peers", () => {
      before(() => project.linkPeers());

      for (const entry of ENTRIES) {
        it(`gives the same names by import and by require of ${entry}`, async () => {
          const [imported, required] = JSON.parse(
            await node(
              "names.cjs",
              `import("${entry}").then((module) => console.log(JSON.stringify([module, require("${entry}")].map(Object.keys))))`,
            ),
          );
          assert.notEqual(imported.length, 0);
          assert.deepEqual(required.sort(), imported.sort());
        });
      }
    });
  });
}
