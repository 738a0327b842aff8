import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, it } from "node:test";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import plugin, * as named from "async-context-polyfill/plugin";
import { build, transformSync } from "esbuild";
import { ROOT } from "../support/bundle.js";
import { createProject, pluginOf, positionOf, runFile } from "./project.js";
import { compile } from "./support.js";

const BUNDLERS = ["esbuild", "rollup", "rspack", "vite", "webpack"];

const { root, write } = createProject({});

/** Writes `files` into the project, builds main.js with esbuild, and parses what that prints. */
async function buildAndRun(files, options, esbuild) {
  for (const [name, content] of Object.entries(files)) write(name, content);
  const plugins = [pluginOf(root).esbuild(options)];
  const base = { absWorkingDir: root, entryPoints: ["main.js"], bundle: true, format: "esm", outfile: "out.mjs" };
  await build({ ...base, plugins, logLevel: "silent", ...esbuild });
  return runFile(root, "out.mjs");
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

it("the types fit each bundler's configuration, in both formats", () => {
  const uses = `
    import type * as esbuild from "esbuild" with { "resolution-mode": "import" };
    import type * as rollup from "rollup" with { "resolution-mode": "import" };
    import type * as rspack from "@rspack/core" with { "resolution-mode": "import" };
    import type * as vite from "vite" with { "resolution-mode": "import" };
    import type { Configuration } from "webpack";
    import loader from "async-context-polyfill/plugin/loader";
    loader satisfies (source: Uint8Array) => void;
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
  const cwd = createProject(files, ["esbuild", "rollup", "@rspack", "vite", "webpack"]).root;
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "node16", "--target", "es2022"];
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, ...flags, ...Object.keys(files)], { cwd, stdio: "inherit" });
});

it("missing peers are named, with the command that installs them", () => {
  assert.throws(() => pluginOf(createProject({}, ["oxc-parser"]).root).vite(), {
    message:
      "async-context-polyfill/plugin needs unplugin, magic-string. Run: npm install --save-dev unplugin magic-string",
  });
});

it("a peer that is too old is named, with its version", () => {
  const old = {
    "node_modules/magic-string/package.json": `{ "version": "0.30.21" }`,
    "node_modules/magic-string/index.js": "",
  };
  assert.throws(
    () => pluginOf(createProject(old, ["oxc-parser", "unplugin"]).root).vite(),
    /needs magic-string 1\.0\.0 or later, and found 0\.30\.21\. Run: npm install --save-dev magic-string@latest$/,
  );
});

it("a filter that is a function, and options that are a promise, are refused and never taken for true", () => {
  for (const name of BUNDLERS) {
    for (const options of [{ include: async () => false }, { exclude: ["a", () => false] }]) {
      assert.throws(() => plugin[name](options), { name: "TypeError", message: /clude .* cannot be a function/ });
    }
    assert.throws(() => plugin[name](Promise.resolve({})), { name: "TypeError", message: /not a promise/ });
  }
});

it("bad options are refused by name", () => {
  assert.throws(() => plugin.vite({ traker: false }), /unknown option "traker"; known: include, exclude, tracker/);
  assert.throws(() => plugin.vite({ tracker: "false" }), /tracker must be true or false/);
  assert.throws(() => plugin.vite({ include: [{}] }), /include must be a glob/);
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
    it(Object.entries(options).join(" ") || "everything by default", async () => {
      assert.deepEqual(await buildAndRun(files, { ...options, tracker: false }), compiled);
    });
  }
});

it("esbuild's loaders still decide what a file is", async () => {
  const text = "async () => await 1";
  const files = {
    "main.js": `import a from "./a.mjs"; import b from "./b.js" with { type: "text" };
      const h = (tag) => tag; console.log(JSON.stringify([a, b, await <p />]))`,
    "a.mjs": text,
    "b.js": text,
  };
  const result = await buildAndRun(files, {}, { loader: { ".js": "jsx", ".mjs": "text" }, jsxFactory: "h" });
  assert.deepEqual(result, [text, text, "p"]);
});

it("esbuild still follows the source map that a file names", async () => {
  const source = `interface A {}\n\nconst landmark: number = await 1;\nconsole.log(landmark)`;
  const { code, map } = transformSync(source, { loader: "ts", sourcemap: true, sourcefile: "../source.ts" });
  const files = { "main.js": `${code}//# sourceMappingURL=maps/main.map\n`, "maps/main.map": map };
  await buildAndRun(files, {}, { sourcemap: true });
  const read = (name) => readFileSync(join(root, name), "utf8");
  const found = originalPositionFor(new TraceMap(read("out.mjs.map")), positionOf("landmark", read("out.mjs")));
  assert.deepEqual(found, { ...positionOf("landmark", source), source: "source.ts", name: null });
});

it("in an import cycle, a hoisted function works before its module and the runtime are evaluated", async () => {
  const files = {
    "main.mjs": `import "./early.mjs"; export * from "./late.mjs";`,
    "early.mjs": `
      import { install } from "async-context-polyfill/install";
      import { read } from "./main.mjs";
      const v = new (install({ backing: "patched", disable: ["await"] }).AsyncContext.Variable)();
      v.run('"kept"', read, v).then(console.log);`,
    "late.mjs": compile(`export async function read(v) { for await (const _ of [{}]) await {}; return v.get() }`),
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  assert.equal(await runFile(root, "main.mjs"), "kept");
});

describe("tracker: false holds whichever way the app loads the polyfill", () => {
  const print = `console.log(JSON.stringify(globalThis[Symbol.for("async-context-polyfill")].settings.disable))`;
  const install = `import { install } from "async-context-polyfill/install";`;
  const run = (code, esbuild) =>
    buildAndRun({ "main.js": `${code};${print}` }, { tracker: false }, { external: ["cloudflare:*"], ...esbuild });
  const edge = { conditions: ["workerd"] };

  for (const [title, code, esbuild] of [
    ["by import", `import "async-context-polyfill"`],
    ["by require", `require("async-context-polyfill")`],
    ["as the edge build", `import "async-context-polyfill"`, edge],
    ["by the edge build's install()", `${install} install()`, edge],
    ["by install() after an import", `import "async-context-polyfill"; ${install} install({ disable: ["await"] })`],
    ["by a required install()", `require("async-context-polyfill/install").install({ awaitDepth: 1 })`],
  ]) {
    it(title, async () => assert.deepEqual(await run(code, esbuild), ["await"]));
  }

  for (const entry of [
    "async-hooks",
    "async-hooks/global",
    "context",
    "opentelemetry",
    "propagation",
    "sentry",
    "thenables",
  ]) {
    it(`through /${entry}, as a module, as CommonJS and at the edge`, async () => {
      const specifier = JSON.stringify(`async-context-polyfill/${entry}`);
      const nodePaths = [join(ROOT, "node_modules")];
      for (const [load, esbuild] of [
        [`import ${specifier}`],
        [`require(${specifier})`],
        [`import ${specifier}`, edge],
      ]) {
        assert.deepEqual(await run(load, { nodePaths, ...esbuild }), ["await"]);
      }
    });
  }

  it("beside other options, which a later import joins", async () => {
    const code = `${install} install({ disable: ["xhr"] }); await import("async-context-polyfill")`;
    assert.deepEqual(await run(code), ["await", "xhr"]);
  });

  it("and options that conflict still throw", async () => {
    const code = `import "async-context-polyfill"; ${install} install({ disable: ["xhr"] })`;
    await assert.rejects(run(code), /already installed with disable "await"/);
  });
});

it("esbuild's loader for a compound extension decides what a file is", async () => {
  const text = "async () => await 1";
  const files = {
    "main.js": `import a from "./a.worker.js"; console.log(JSON.stringify(await a))`,
    "a.worker.js": text,
  };
  assert.equal(await buildAndRun(files, {}, { loader: { ".worker.js": "text" } }), text);
});

for (const declaration of ["const globalThis = {};", "function globalThis() {}", "var { globalThis = 1 } = {};"]) {
  it(`import() works beside ${declaration}`, async () => {
    const files = {
      "main.js": `import { AsyncContext } from "async-context-polyfill";
        import { variable } from "./variable.js";
        ${declaration}
        const { read } = await variable.run("importer", () => import("./lazy.js"));
        console.log(JSON.stringify([read, typeof AsyncContext]));`,
      "variable.js": `export const variable = new AsyncContext.Variable({ defaultValue: "none" });`,
      "lazy.js": `import { variable } from "./variable.js"; export const read = variable.get();`,
    };
    assert.deepEqual(await buildAndRun(files, {}), ["none", "object"]);
  });
}

it("uninstall takes the patches for compiled generators away", async () => {
  const files = {
    "main.js": `import { AsyncLocalStorage } from "node:async_hooks";
      import { install } from "async-context-polyfill/install";
      const { prototype } = Object.getPrototypeOf(function* () {});
      const { next } = prototype;
      const { uninstall } = install({ AsyncLocalStorage });
      [...(function* () { yield; })()];
      const whileInstalled = [prototype.next === next, String(prototype.next) == String(next)];
      uninstall();
      console.log(JSON.stringify([...whileInstalled, prototype.next === next]));`,
  };
  assert.deepEqual(await buildAndRun(files, {}, { external: ["node:*"] }), [false, true, true]);
});
