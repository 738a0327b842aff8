import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { createContext, runInContext } from "node:vm";
import { ROOT } from "../support/bundle.js";

const COPIES = {
  import: `(await import("async-context-polyfill")).AsyncContext`,
  require: `require("async-context-polyfill").AsyncContext`,
  script: `(vm.runInThisContext(fs.readFileSync("dist/async-context.min.js", "utf8")), AsyncContext)`,
  "release 0.1.0": `(vm.runInThisContext(fs.readFileSync("test/install/release-0.1.0.txt", "utf8")), AsyncContext)`,
  edge: `(await import("./dist/edge/index.js")).AsyncContext`,
};

const evaluate = (source) =>
  JSON.parse(
    execFileSync(
      process.execPath,
      ["-p", `(async () => { ${source} })().then((result) => console.log(JSON.stringify(result))), ""`],
      { cwd: ROOT },
    ),
  );

it("the script runs in a realm that has nothing but the language", async () => {
  const realm = createContext();
  runInContext(readFileSync(join(ROOT, "dist/async-context.min.js"), "utf8"), realm);
  const source = `const v = new AsyncContext.Variable(); v.run("mine", async () => (await 1, v.get() + typeof setTimeout))`;
  assert.equal(await runInContext(source, realm), "mineundefined");
});

it("a release that had no option `preserve` counts as keeping the order", () => {
  const message = evaluate(`
    ${COPIES["release 0.1.0"]};
    const { install } = require("async-context-polyfill/install");
    install({ preserve: "order" });
    try {
      install({ preserve: "stacks" });
    } catch (error) {
      return error.message;
    }`);
  assert.match(message, /already installed with preserve "order"/);
});

describe("copies of the package in other formats and versions join the first", () => {
  for (const [backing, prelude] of [
    ["engine", ""],
    ["patched", "delete process.getBuiltinModule;"],
  ]) {
    for (const [name, first] of Object.entries(COPIES)) {
      it(`${name} first, on the ${backing} backing`, () => {
        const result = evaluate(`
          ${prelude}
          const look = () => [Promise.prototype.then, setTimeout, EventTarget.prototype.addEventListener, ReadableStream];
          const nativeThen = Promise.prototype.then;
          const first = ${first};
          const before = look();
          const copies = [${Object.values(COPIES)}];
          const variable = new first.Variable();
          return {
            backing: require("async-context-polyfill/install").install().backing,
            promiseIsPatched: Promise.prototype.then !== nativeThen,
            namespaces: new Set([first, AsyncContext, ...copies]).size,
            patchedAgain: look().some((fn, index) => fn !== before[index]),
            read: await variable.run("mine", async () => (await 1, variable.get())),
          };`);
        assert.deepEqual(result, {
          backing,
          promiseIsPatched: backing === "patched",
          namespaces: 1,
          patchedAgain: false,
          read: "mine",
        });
      });
    }
  }
});
