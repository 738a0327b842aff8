/** The plugin for Vite, Rollup, webpack and Rspack, on unplugin. */
import type { UnpluginBuildContext, UnpluginInstance, UnpluginOptions } from "unplugin";
import type { Plugin as VitePlugin } from "vite";
import { BUILD_OPTIONS, supplyBuildOptions } from "./build-options.js";
import { esbuildPlugin } from "./esbuild.js";
import { escapeRegExp, isAsset, isScript, NAME, pathOf, SCRIPTS, slashes } from "./files.js";
import { RUNTIME, RUNTIME_FILE, RUNTIME_SPECIFIER } from "./files.js";
import { filterOf } from "./filter.js";
import type { Settings } from "./options.js";
import { peer } from "./peers.js";
import { type Output, outputOf } from "./source-maps.js";
import type { Editor } from "./transform/editor.js";
import { transform } from "./transform/index.js";
import { keepOptOuts, OPT_OUT } from "./transform/opt-out.js";

type Step = (code: string, path: string) => Editor | undefined;

const handlerOf = (step: Step) =>
  function (this: unknown, code: string, id: string): Output | undefined {
    const native = (this as Partial<UnpluginBuildContext> | undefined)?.getNativeBuildContext?.();
    if (isAsset((native as { loaderContext?: object } | undefined)?.loaderContext)) return;
    const editor = step(code, pathOf(id));
    return editor && outputOf(editor, id);
  };

/** The runtime is found from anywhere, also from a dependency that cannot see this package. */
const resolveRuntime = {
  order: "pre" as const,
  filter: { id: RUNTIME },
  handler: (id: string) => (id == RUNTIME_SPECIFIER ? slashes(RUNTIME_FILE) : undefined),
};

function aliasRuntime({ options: { resolve } }: { options: { resolve: { alias?: unknown } } }): void {
  resolve.alias = Array.isArray(resolve.alias)
    ? [{ name: RUNTIME_SPECIFIER, alias: RUNTIME_FILE }, ...(resolve.alias as unknown[])]
    : { [RUNTIME_SPECIFIER]: RUNTIME_FILE, ...(resolve.alias as object) };
}

/** Vite bundles dependencies and workers in builds of their own, which do not get the app's plugins. */
function viteHooks(settings: Settings, skip: (pattern: RegExp) => void): Partial<VitePlugin> {
  // Vite keeps pre-bundled dependencies until a plugin's name changes.
  const name = `${NAME}(${settings.include};${settings.exclude};${settings.tracker};${settings.errors})`;
  const renamed = (plugins: object) => [plugins].flat().map((plugin) => ({ ...plugin, name }));
  return {
    resolveId: resolveRuntime,
    config: () => ({ worker: { plugins: () => [unplugin().vite(settings)] } }),
    configEnvironment() {
      const optimizeDeps = this?.meta?.rolldownVersion
        ? { rolldownOptions: { plugins: renamed(unplugin().rolldown(settings)) } }
        : { esbuildOptions: { plugins: renamed(esbuildPlugin(settings)) } };
      return { optimizeDeps: optimizeDeps as object };
    },
    configResolved: ({ cacheDir }) => skip(new RegExp(`^${escapeRegExp(slashes(cacheDir))}/deps`)),
  };
}

function compiler(settings: Settings, framework: string): UnpluginOptions {
  let skipped: RegExp | undefined;
  return {
    name: NAME,
    // After TypeScript, Vue and Svelte, whose output has awaits of its own.
    enforce: "post",
    transform: {
      ...(framework == "rollup" && { order: "post" }),
      filter: filterOf(settings),
      handler: handlerOf((code, path) => (skipped?.test(path) ? undefined : transform(code, path, settings))),
    },
    rollup: { resolveId: resolveRuntime },
    rolldown: { resolveId: resolveRuntime },
    vite: viteHooks(settings, (pattern) => (skipped = pattern)),
    webpack: aliasRuntime,
    rspack: aliasRuntime,
    // Keeps webpack's loader away from styles and images.
    transformInclude: isScript,
  };
}

const optOutKeeper = (): UnpluginOptions => ({
  name: NAME + ":opt-out",
  enforce: "pre",
  transform: { filter: { code: OPT_OUT }, handler: handlerOf(keepOptOuts) },
  transformInclude: (id) => SCRIPTS.test(pathOf(id)),
});

/** Runs first, before another plugin has converted the module's format. */
function buildOptionsSupplier(settings: Settings): UnpluginOptions {
  const handler = handlerOf((code, path) => supplyBuildOptions(code, path, settings));
  return {
    name: NAME + ":build-options",
    enforce: "pre",
    transform: { filter: { id: BUILD_OPTIONS }, handler },
    rollup: { transform: { order: "pre", handler } },
  };
}

export const unplugin = (): UnpluginInstance<Settings> =>
  peer("unplugin").createUnplugin((settings: Settings, { framework }) => [
    ...(settings.tracker ? [] : [buildOptionsSupplier(settings)]),
    // Rollup and Rolldown's pre-bundling have no compiler of their own.
    ...(framework.startsWith("roll") ? [] : [optOutKeeper()]),
    compiler(settings, framework),
  ]);
