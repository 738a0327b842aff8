import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Bundles a file, or `{ source }`, with the built package and any library that it imports. `async` stays native.
 * `options` go to esbuild.
 */
export async function bundle(entry, options = {}) {
  const input = entry.source ? { stdin: { contents: entry.source, resolveDir: ROOT } } : { entryPoints: [entry] };
  const { outputFiles } = await build({
    ...input,
    absWorkingDir: ROOT,
    bundle: true,
    write: false,
    format: "esm",
    target: "esnext",
    logLevel: "silent",
    ...options,
  });
  return outputFiles[0].text;
}
