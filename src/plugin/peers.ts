import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

interface Peers {
  unplugin: typeof import("unplugin");
  "oxc-parser": typeof import("oxc-parser");
  "magic-string": typeof import("magic-string");
}

/** npm cannot hold these: a range would stop the install in every app that has an older one and no use for the plugin. */
const OLDEST: Record<keyof Peers, string> = { unplugin: "3.8.0", "oxc-parser": "0.163.0", "magic-string": "1.0.0" };

// The peers are ES modules, and a bundler's configuration needs its plugins at once: only `require` can do both.
const load = createRequire(import.meta.url);

export function peer<Name extends keyof Peers>(name: Name): Peers[Name] {
  try {
    return load(name) as Peers[Name];
  } catch (cause) {
    if ((cause as { code?: string }).code != "ERR_REQUIRE_ESM") throw cause;
    throw new Error("async-context-polyfill/plugin needs Node 20.19, 22.12 or later", { cause });
  }
}

interface DependenciesOfUnplugin {
  "@jridgewell/remapping": typeof import("@jridgewell/remapping").default;
  picomatch: (glob: string, options: { dot: boolean }) => (path: string) => boolean;
}

/** unplugin brings these along, so the plugin can use them and ask its users to install nothing more. */
export function dependencyOfUnplugin<Name extends keyof DependenciesOfUnplugin>(name: Name) {
  return createRequire(load.resolve("unplugin"))(name) as DependenciesOfUnplugin[Name];
}

function versionOf(name: string): string | undefined {
  // A package need not export its manifest.
  const manifests = load.resolve.paths(name)!.map((folder) => join(folder, name, "package.json"));
  const manifest = manifests.find(existsSync);
  return manifest && (JSON.parse(readFileSync(manifest, "utf8")) as { version: string }).version;
}

function isMissing(name: string): boolean {
  try {
    load.resolve(name);
    return false;
  } catch (error) {
    return (error as { code?: string }).code == "MODULE_NOT_FOUND";
  }
}

function refuse(needs: string[], packages: string[]): never {
  throw new Error(
    `async-context-polyfill/plugin needs ${needs.join(", ")}. Run: npm install --save-dev ${packages.join(" ")}`,
  );
}

export function checkPeers(): void {
  const missing = Object.keys(OLDEST).filter(isMissing);
  if (missing.length) refuse(missing, missing);
  for (const [name, oldest] of Object.entries(OLDEST)) {
    const version = versionOf(name);
    if (version && version.localeCompare(oldest, "en", { numeric: true }) < 0) {
      refuse([`${name} ${oldest} or later, and found ${version}`], [`${name}@latest`]);
    }
  }
}
