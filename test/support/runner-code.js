/** The conformance runner's server and browser launcher, which the tests share. Compiled here, so they need no build. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const SOURCE = fileURLToPath(new URL("../../src/conformance", import.meta.url));
const CACHE = fileURLToPath(new URL("../../.cache", import.meta.url));
const MODULES = [
  "browsers/find",
  "browsers/launch",
  "browsers/settings",
  "browsers/webkit-gtk",
  "children",
  "discovery",
  "errors",
  "realm/garbage-collect",
  "server/http",
];

const contents = MODULES.map((name) => `export * from "./${name}.ts";`).join("");
const hash = createHash("sha256").update(contents);
for (const file of readdirSync(SOURCE, { recursive: true }))
  if (file.endsWith(".ts")) hash.update(readFileSync(join(SOURCE, file)));
const compiled = join(CACHE, `runner-${hash.digest("hex").slice(0, 16)}.mjs`);

if (!existsSync(compiled)) {
  const { build } = await import("esbuild");
  // Another test's process must not see half a file.
  const outfile = `${compiled}.${process.pid}`;
  await build({ stdin: { contents, resolveDir: SOURCE }, outfile, bundle: true, format: "esm", platform: "node" });
  renameSync(outfile, compiled);
}

export default await import(pathToFileURL(compiled));
