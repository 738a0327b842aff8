/** The runs of the conformance suite that docs/support.md is made from. */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { bundle, ROOT } from "../test/support/bundle.js";

const CACHE = join(ROOT, ".cache/support");

export const RUNTIMES = ["chromium", "firefox", "webkit", "workerd", "workerd+nodejs_compat", "node", "deno", "bun"];

/** Each rival's source is a module that exports `AsyncContext`. */
export const RIVALS = {
  "zone.js": 'export * from "./test/conformance/rivals/zone.js";',
  "@webfill/async-context": 'export { default as AsyncContext } from "@webfill/async-context";',
  "simple-async-context": 'export { AsyncContext } from "simple-async-context";',
};

export const OURS = "async-context-polyfill";

/** The rivals ask their users to compile `async` away, so they are also scored that way. */
export const SETTINGS = {
  Chromium: { runtime: "chromium", scope: "window" },
  "Chromium, `async` compiled away": { runtime: "chromium", scope: "window", isCompiled: true },
  Node: { runtime: "node", scope: "jsshell" },
};

/** A library that breaks an API hangs its tests, and each waits this long. */
export const SCORE_TIMEOUT_SECONDS = 5;

const slug = (name) => name.replace(/[^\w+.]+/g, "-");

function compiledSuite() {
  const copy = join(CACHE, "compiled");
  rmSync(copy, { recursive: true, force: true });
  cpSync(join(ROOT, "wpt-style-tests"), copy, { recursive: true });
  const supported = { "async-await": false, "async-generator": false, "for-await": false };
  for (const path of readdirSync(copy, { recursive: true })) {
    if (!/\.(any|window)\.js$|helpers\.js$/.test(path)) continue;
    const source = readFileSync(join(copy, path), "utf8");
    const meta = source.match(/^\/\/ META:.*/gm) ?? [];
    writeFileSync(join(copy, path), [...meta, transformSync(source, { supported }).code].join("\n"));
  }
  return copy;
}

async function scriptOf(library, runtime) {
  if (library == OURS) return join(ROOT, "dist/async-context.min.js");
  const forNode = {
    platform: "node",
    banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
    plugins: [
      {
        name: "zone-for-node",
        setup: (build) =>
          build.onResolve({ filter: /^zone\.js$/ }, ({ kind }) =>
            build.resolve("zone.js/node", { kind, resolveDir: ROOT }),
          ),
      },
    ],
  };
  const script = join(CACHE, `${slug(`${library} ${runtime}`)}.mjs`);
  writeFileSync(script, await bundle({ source: RIVALS[library] }, runtime == "node" ? forNode : {}));
  return script;
}

/** Runs the suite and returns the report. With `reuse`, the report of an earlier call will do. */
export async function reportOf(library, { runtime, scope, isCompiled }, reuse) {
  const name = [library, runtime, scope, isCompiled && "compiled"].filter(Boolean).join(" ");
  const json = join(CACHE, `${slug(name)}.json`);
  const read = () => JSON.parse(readFileSync(json, "utf8"));
  if (reuse && existsSync(json)) return read();

  console.log(`Running ${name}`);
  mkdirSync(CACHE, { recursive: true });
  const flags = {
    script: await scriptOf(library, runtime),
    runtime,
    scope,
    json,
    timeout: scope ? String(SCORE_TIMEOUT_SECONDS) : "30",
    tests: isCompiled && compiledSuite(),
    expect: library == OURS && !scope && join(ROOT, "test/conformance/expected-failures.json"),
  };
  const args = Object.entries(flags).flatMap(([flag, value]) => (value ? [`--${flag}`, value] : []));
  rmSync(json, { force: true });
  const stdio = ["ignore", "ignore", "inherit"];
  const { status } = spawnSync(process.execPath, [join(ROOT, "dist/conformance.js"), ...args], { stdio });
  if (status !== 0 && status !== 1) {
    rmSync(json, { force: true });
    throw new Error(`The suite did not run: ${name}`);
  }
  return read();
}
