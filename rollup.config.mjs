import { rmSync } from "node:fs";
import conformance from "./scripts/build/conformance.mjs";
import core from "./scripts/build/core.mjs";
import libraries from "./scripts/build/libraries.mjs";
import plugin from "./scripts/build/plugin.mjs";

const parts = { core, libraries, plugin, conformance };

// `ONLY=core,plugin npm run build` rebuilds those parts and leaves the rest of dist/ alone.
const only = process.env.ONLY?.split(",");
if (!only) rmSync("dist", { recursive: true, force: true });

export default (only ?? Object.keys(parts)).flatMap((name) => {
  if (!parts[name]) throw new Error(`Unknown part "${name}" in ONLY; known: ${Object.keys(parts).join(", ")}`);
  return parts[name];
});
