import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { promisify } from "node:util";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { createServer } from "vite";
import { APP, COMPONENTS, EXCLUDE, expectedOf, TYPESCRIPT } from "./app.js";
import { BUNDLERS, viteConfig } from "./bundlers.js";
import { createProject, pageWith, PEERS, visit } from "./support.js";

const EXTRAS = { vite: { ...TYPESCRIPT, ...COMPONENTS }, esbuild: TYPESCRIPT, rspack: TYPESCRIPT };
const EXTRA_READS = { vite: 4, esbuild: 1, rspack: 1 };

const projects = [];
after(() => projects.forEach((project) => project.remove()));

function appFor(name, files) {
  projects.push(createProject({ ...APP, ...EXTRAS[name], ...files }, [...PEERS, "vue", "svelte"]));
  return projects.at(-1).root;
}

describe("an app with dependencies keeps its context in Chromium", () => {
  const builds = Object.keys(BUNDLERS).flatMap((name) =>
    [true, false].map((tracker) => ({ name, tracker, out: `${name}-${tracker}` })),
  );
  const roots = {};
  const servers = [];
  let results;

  before(async () => {
    for (const { name, tracker, out } of builds) {
      await BUNDLERS[name]((roots[name] ??= appFor(name)), out, { tracker, exclude: EXCLUDE });
    }
    for (const tracker of [true, false]) {
      const root = appFor("vite", { "index.html": pageWith("/src/main.js") });
      const config = { ...viteConfig(root, { tracker, exclude: EXCLUDE }), server: { host: "127.0.0.1", port: 0 } };
      servers.push(await (await createServer(config)).listen());
    }
    const urls = [...builds.map(({ out }) => `/${out}/`), ...servers.map((server) => server.resolvedUrls.local[0])];
    results = await visit("chromium", urls, (path) => {
      const root = roots[/\w+/.exec(path)[0]];
      return path.endsWith("/") ? pageWith("main.js") : root && readFile(join(root, path)).catch(() => {});
    });
  });
  after(() => Promise.all(servers.map((server) => server.close())));

  [...builds, ...[true, false].map((tracker) => ({ name: "vite", tracker }))].forEach(({ name, tracker, out }, i) => {
    it(`${out ? `built by ${name}` : "from Vite's dev server"}, tracker ${tracker ? "on" : "off"}`, () => {
      assert.deepEqual(results[i], expectedOf({ tracker, extras: EXTRA_READS[name] }));
    });
  });

  for (const name of Object.keys(BUNDLERS)) {
    it(`and ${name}'s source map leads back to the source`, () => {
      const out = join(roots[name], `${name}-true`);
      const scripts = readdirSync(out, { recursive: true }).filter((file) => file.endsWith(".js"));
      const file = scripts.map((file) => join(out, file)).find((file) => readFileSync(file).includes("afterStored:"));
      const find = (text) => {
        const rows = text.slice(0, text.indexOf("afterStored:")).split("\n");
        return { line: rows.length, column: rows.at(-1).length };
      };
      const map = new TraceMap(readFileSync(`${file}.map`, "utf8"));
      const { source, line, column } = originalPositionFor(map, find(readFileSync(file, "utf8")));
      assert.match(source, /src\/main\.js$/);
      assert.deepEqual({ line, column }, find(APP["src/main.js"]));
    });
  }
});

describe("a syntax error stops the build, and says where it is", () => {
  for (const [name, build] of Object.entries(BUNDLERS)) {
    it(`in ${name}`, async () => {
      const root = appFor("none", { "src/main.js": "async function f() {\n  await (1;\n}" });
      // In Rollup, the CommonJS plugin is the first to parse the file.
      const expected = name === "rollup" ? ({ loc }) => loc.line === 2 && loc.column === 10 : /main\.js:2:11/;
      await assert.rejects(build(root, "out"), expected);
    });
  }
});

it("Vite's server-side rendering runs compiled code, on the engine's storage", async () => {
  const root = appFor("none");
  const script = `
    import { createServer } from "vite";
    import plugin from "async-context-polyfill/plugin";
    const server = await createServer({
      plugins: [plugin.vite({ exclude: ${JSON.stringify(EXCLUDE)} })],
      server: { middlewareMode: true, ws: false },
      ssr: { noExternal: ["module-dependency"] },
      logLevel: "error",
    });
    console.log(JSON.stringify(await (await server.ssrLoadModule("/src/main.js")).result));
    await server.close();`.replace('"vite"', JSON.stringify(import.meta.resolve("vite")));
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], { cwd: root });
  assert.deepEqual(JSON.parse(stdout), expectedOf({ tracker: true, hooked: false }));
});
