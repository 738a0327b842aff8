import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Source } from "./model.js";

// These paths are relative to the built bin, dist/conformance.js.
export const SUITE = fileURLToPath(new URL("../wpt-style-tests", import.meta.url));

export const assetPath = (name: string): string => fileURLToPath(new URL(`conformance/${name}`, import.meta.url));

export const asset = (name: string): Source => ({ name, text: readFileSync(assetPath(name), "utf8") });
