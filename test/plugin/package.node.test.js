import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, it } from "node:test";
import plugin, * as named from "async-context-polyfill/plugin";
import { build } from "esbuild";
import { ROOT } from "../support/bundle.js";
import { pluginOf } from "./bundlers.js";
import { compile, createProject, PEERS } from "./support.js";

const BUNDLERS = ["esbuild", "rollup", "rspack", "vite", "webpack"];

function project(t, files, packages = PEERS) {
  const { root, remove } = createProject(files, packages);
  t.after(remove);
  return root;
}

/** Builds main.js with esbuild, runs it in a Node that has no storage of its own, and parses what it prints. */
async function buildAndRun(root, options, esbuild) {
  const plugins = [pluginOf(root).esbuild(options)];
  const base = { absWorkingDir: root, entryPoints: ["main.js"], bundle: true, format: "esm", outfile: "out.mjs" };
  await build({ ...base, plugins, logLevel: "silent", ...esbuild });
  const script = `delete process.getBuiltinModule; import("./out.mjs")`;
  return JSON.parse(execFileSync(process.execPath, ["-e", script], { cwd: root, stdio: "pipe" }));
}

it("the five functions are on the default export, and exported by name, in both formats", () => {
  const required = createRequire(import.meta.url)("async-context-polyfill/plugin");
  for (const exports of [plugin, named, required, required.default]) {
    assert.deepEqual(
      BUNDLERS.filter((name) => typeof exports[name] === "function"),
      BUNDLERS,
    );
  }
});

it("the types fit each bundler's configuration, in both formats", (t) => {
  const uses = `
    import type * as esbuild from "esbuild" with { "resolution-mode": "import" };
    import type * as rollup from "rollup" with { "resolution-mode": "import" };
    import type * as rspack from "@rspack/core" with { "resolution-mode": "import" };
    import type * as vite from "vite" with { "resolution-mode": "import" };
    import type { Configuration } from "webpack";
    import type { PluginOptions } from "async-context-polyfill/plugin";
    const options: PluginOptions = { include: ["a", /b/], exclude: "c", tracker: false };
    ({ plugins: [plugin.esbuild(options)] }) satisfies esbuild.BuildOptions;
    ({ plugins: [plugin.rollup()] }) satisfies rollup.RollupOptions;
    ({ plugins: [plugin.rspack()] }) satisfies rspack.Configuration;
    ({ plugins: [plugin.vite()] }) satisfies vite.UserConfig;
    ({ plugins: [plugin.webpack()] }) satisfies Configuration;
    // @ts-expect-error
    plugin.vite({ tracker: "off" });`;
  const files = {
    "a.mts": `import plugin from "async-context-polyfill/plugin";${uses}`,
    "b.cts": `import plugin = require("async-context-polyfill/plugin");${uses}`,
    "c.cts": `import plugin from "async-context-polyfill/plugin";${uses}`,
  };
  const cwd = project(t, files, ["esbuild", "rollup", "@rspack", "vite", "webpack"]);
  const flags = "--noEmit --strict --skipLibCheck --module node16 --target es2022".split(" ");
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, ...flags, ...Object.keys(files)], { cwd, stdio: "inherit" });
});

it("missing peers are named, with the command that installs them", (t) => {
  assert.throws(() => pluginOf(project(t, {}, ["oxc-parser"])).vite(), {
    message:
      "async-context-polyfill/plugin needs unplugin, magic-string. Run: npm install --save-dev unplugin magic-string",
  });
});

it("bad options are refused by name", () => {
  assert.throws(() => plugin.vite({ traker: false }), /unknown option "traker"; known: include, exclude, tracker/);
  assert.throws(() => plugin.vite({ tracker: "false" }), /tracker must be true or false/);
  assert.throws(() => plugin.vite({ include: [() => true] }), /include must be a glob/);
  assert.throws(() => plugin.vite(null), /options must be an object/);
});

describe("include and exclude", () => {
  const read = `export default async (v) => { await 0; return v.get() }`;
  const files = {
    "main.js": `
      import "async-context-polyfill";
      import a from "./a.js?query"; import b from "./b.js"; import c from "./node_modules/c.js";
      const v = new AsyncContext.Variable({ defaultValue: false });
      Promise.all([a, b, c].map((f) => v.run(true, f, v))).then((compiled) => console.log(JSON.stringify(compiled)));`,
    "a.js": read,
    "b.js": read,
    "node_modules/c.js": read,
  };
  for (const [options, compiled] of [
    [{}, [true, true, true]],
    [{ exclude: /node_modules/ }, [true, true, false]],
    [{ exclude: [/a\.js$/g, "**/b.js"] }, [false, false, true]],
    [{ include: "**/a.js" }, [true, false, false]],
    [{ include: [/\/[ab]\.js$/], exclude: "**/b.js" }, [true, false, false]],
  ]) {
    it(Object.entries(options).join(" ") || "everything by default", async (t) => {
      assert.deepEqual(await buildAndRun(project(t, files), { ...options, tracker: false }), compiled);
    });
  }
});

it("esbuild's loaders still decide what a file is", async (t) => {
  const text = "async () => await 1";
  const root = project(t, {
    "main.js": `import a from "./a.mjs"; import b from "./b.js" with { type: "text" };
      const h = (tag) => tag; console.log(JSON.stringify([a, b, await <p />]))`,
    "a.mjs": text,
    "b.js": text,
  });
  const result = await buildAndRun(root, {}, { loader: { ".js": "jsx", ".mjs": "text" }, jsxFactory: "h" });
  assert.deepEqual(result, [text, text, "p"]);
});

it("in an import cycle, a hoisted function works before its module and the runtime are evaluated", (t) => {
  const cwd = project(t, {
    "main.mjs": `import "./early.mjs"; export * from "./late.mjs";`,
    "early.mjs": `
      import { install } from "async-context-polyfill/install";
      import { read } from "./main.mjs";
      const v = new (install({ backing: "patched", disable: ["await"] }).AsyncContext.Variable)();
      v.run("kept", read, v).then(console.log);`,
    "late.mjs": compile(`export async function read(v) { for await (const _ of [{}]) await {}; return v.get() }`),
  });
  assert.equal(execFileSync(process.execPath, ["main.mjs"], { cwd, encoding: "utf8" }), "kept\n");
});

describe("tracker: false holds whichever way the app loads the polyfill", () => {
  const print = `console.log(JSON.stringify(globalThis[Symbol.for("async-context-polyfill")].settings.disable))`;
  const install = `import { install } from "async-context-polyfill/install";`;
  const run = (t, code, esbuild) =>
    buildAndRun(project(t, { "main.js": `${code};${print}` }), { tracker: false }, esbuild);

  for (const [title, code, esbuild] of [
    ["by import", `import "async-context-polyfill"`],
    ["by require", `require("async-context-polyfill")`],
    ["through a library entry", `import "async-context-polyfill/async-hooks"`],
    ["as the edge build", `import "async-context-polyfill"`, { conditions: ["workerd"] }],
    ["by install() after an import", `import "async-context-polyfill"; ${install} install({ disable: ["await"] })`],
    ["by a required install()", `require("async-context-polyfill/install").install({ awaitDepth: 1 })`],
  ]) {
    it(title, async (t) => assert.deepEqual(await run(t, code, esbuild), ["await"]));
  }

  it("beside other options, which a later import joins", async (t) => {
    const code = `${install} install({ disable: ["xhr"] }); await import("async-context-polyfill")`;
    assert.deepEqual(await run(t, code), ["await", "xhr"]);
  });

  it("and options that conflict still throw", async (t) => {
    const code = `import "async-context-polyfill"; ${install} install({ disable: ["xhr"] })`;
    await assert.rejects(run(t, code), /already installed with disable "await"/);
  });
});
