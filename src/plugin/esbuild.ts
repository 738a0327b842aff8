/** esbuild has no hook that transforms, so this plugin loads each script itself. */
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, extname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Loader, OnLoadArgs, OnLoadResult, OnResolveArgs, Plugin, PluginBuild } from "esbuild";
import { decode, encode } from "./encoding.js";
import { NAME, RUNTIME, RUNTIME_FILE, SCRIPTS } from "./files.js";
import type { Settings } from "./options.js";
import { compilerOf } from "./steps.js";

/** The map that the file's last comment names, which esbuild would have followed. */
function mapOfComment(code: string, path: string): object | undefined {
  const url = /^\/\/[#@] sourceMappingURL=(\S+)\s*$/.exec(code.slice(code.lastIndexOf("\n//") + 1))?.[1];
  if (!url) return;
  try {
    const inline = /^data:[^,]*;base64,(.*)/.exec(url)?.[1];
    const file = inline ? path : resolve(dirname(path), decodeURIComponent(url));
    const text = inline ? Buffer.from(inline, "base64").toString() : readFileSync(file, "utf8");
    const map = JSON.parse(text) as { sources: string[]; sourceRoot?: string };
    const base = pathToFileURL(file);
    const root = map.sourceRoot ? map.sourceRoot.replace(/\/?$/, "/") : "";
    return { ...map, sourceRoot: undefined, sources: map.sources.map((source) => new URL(root + source, base).href) };
  } catch {
    // Packages often name a map that they do not ship.
  }
}

/** As in esbuild, the longest extension that has a loader decides: `.worker.js` comes before `.js`. */
function loaderOf(path: string, loaders: Record<string, Loader>): Loader {
  const parts = basename(path).split(".");
  const extensions = parts.slice(1).map((_, index) => "." + parts.slice(index + 1).join("."));
  const configured = extensions.map((extension) => loaders[extension]).find(Boolean);
  return configured && configured != "default" ? configured : (extname(path).replace(/^\.[cm]?/, "") as Loader);
}

function setup(build: PluginBuild, settings: Settings): void {
  const compile = compilerOf(settings);
  const { loader: loaders = {}, sourcemap } = build.initialOptions;

  async function load({ path, suffix, with: attributes }: OnLoadArgs): Promise<OnLoadResult | undefined> {
    const loader = loaderOf(path, loaders);
    if (attributes?.type || !/^[jt]sx?$/.test(loader)) return;
    // A file that is not there may be a later plugin's to make.
    const bytes = await readFile(path).catch(() => undefined);
    const code = bytes && decode(bytes);
    if (!code) return;
    const earlierMap = () => (sourcemap ? mapOfComment(code, path) : undefined);
    const compiled = compile({ code, path, id: path + suffix, earlierMap });
    if (!compiled) return;
    const map = sourcemap && Buffer.from(JSON.stringify(compiled.map)).toString("base64");
    const comment = map ? `\n//# sourceMappingURL=data:application/json;base64,${map}` : "";
    const { optionalImports } = compiled;
    const pluginData = optionalImports.length ? { optionalImports } : undefined;
    return { contents: encode(compiled.code + comment), loader, pluginData };
  }

  /** esbuild knows an import that may be missing by the `await` or the `catch` next to it, which is now further away. */
  async function resolveOptional({ path, kind, importer, resolveDir, pluginData }: OnResolveArgs) {
    const { optionalImports } = (pluginData ?? {}) as { optionalImports?: string[] };
    if (kind != "dynamic-import" || !optionalImports?.includes(path)) return;
    const { errors } = await build.resolve(path, { kind, importer, resolveDir });
    return errors.length ? { path, external: true } : undefined;
  }

  build.onResolve({ filter: RUNTIME }, () => ({ path: RUNTIME_FILE, sideEffects: false }));
  build.onResolve({ filter: /./, namespace: "file" }, resolveOptional);
  build.onLoad({ filter: SCRIPTS, namespace: "file" }, load);
}

export const esbuildPlugin = (settings: Settings): Plugin => ({ name: NAME, setup: (build) => setup(build, settings) });
