import { createRequire } from "node:module";

interface Peers {
  unplugin: typeof import("unplugin");
  "oxc-parser": typeof import("oxc-parser");
  "magic-string": typeof import("magic-string");
}

const NAMES = ["unplugin", "oxc-parser", "magic-string"] as const;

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

function isMissing(name: string): boolean {
  try {
    load.resolve(name);
    return false;
  } catch (error) {
    return (error as { code?: string }).code == "MODULE_NOT_FOUND";
  }
}

export function checkPeers(): void {
  const missing = NAMES.filter(isMissing);
  if (missing.length) {
    throw new Error(
      `async-context-polyfill/plugin needs ${missing.join(", ")}. Run: npm install --save-dev ${missing.join(" ")}`,
    );
  }
}
