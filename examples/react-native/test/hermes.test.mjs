/** Bundles the app with Metro, and runs it on Hermes in each of the ways that React Native sets up promises and timers. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, it } from "node:test";
import Metro from "metro";

const FOLDERS = { linux: "linux64-bin", darwin: "osx-bin", win32: "win64-bin" };
const HERMES = `node_modules/hermes-engine-cli/${FOLDERS[process.platform]}/hermes`;
/** React Native's own Hermes is newer, but npm has only its compiler. */
const COMPILER = `node_modules/hermes-compiler/hermesc/${FOLDERS[process.platform]}/hermesc`;

const SET_UPS = {
  "Hermes's Promise and no bridge, as apps have today": { bridgeless: true, flags: ["-Xmicrotask-queue"] },
  "Hermes's Promise and the bridge": { bridgeless: false, flags: [] },
  "React Native's own Promise and the bridge": { bridgeless: false, flags: ["-Xes6-promise=false"] },
};

const config = { ...(await Metro.loadConfig()), reporter: { update() {} } };
mkdirSync("dist", { recursive: true });

for (const minify of [false, true]) {
  const { code } = await Metro.runBuild(config, { entry: "index.js", platform: "android", dev: false, minify });

  describe(minify ? "the minified bundle" : "the bundle", () => {
    it("compiles to bytecode with React Native's version of Hermes", () => {
      writeFileSync("dist/bundle.js", code);
      execFileSync(COMPILER, ["-w", "-emit-binary", "-out", "dist/bundle.hbc", "dist/bundle.js"]);
      assert.notEqual(readFileSync("dist/bundle.hbc").length, 0);
    });

    for (const [title, { flags, ...setUp }] of Object.entries(SET_UPS)) {
      it(`keeps two orders apart, with ${title}`, () => {
        const nativeSide = readFileSync("test/native-side.js", "utf8");
        writeFileSync("dist/app.js", `var setUp = ${JSON.stringify(setUp)};\n${nativeSide}\n${code}`);
        const output = execFileSync(HERMES, ["-w", ...flags, "dist/app.js"], { encoding: "utf8" });
        assert.match(output, /^\{.*\}\s*$/);
        const { orders, afterwards } = JSON.parse(output);
        assert.equal(afterwards, "nobody");
        for (const [index, name] of ["ada", "bob"].entries()) {
          const steps = Object.keys(orders[index]);
          assert.equal(steps.length, 11);
          assert.deepEqual(orders[index], Object.fromEntries(steps.map((step) => [step, name])));
        }
      });
    }
  });
}
