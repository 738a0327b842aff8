import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { KNOWN, KNOWN_MUTED } from "./known.js";

function sideEffectsIn(name) {
  const page = readFileSync(new URL(`../../docs/${name}`, import.meta.url), "utf8");
  return /^## Side effects$(.*?)(?=^## |(?![^]))/ms.exec(page)?.[1] ?? "";
}

it("docs/limits.md or docs/web-apis.md lists each known difference among the side effects", () => {
  const text = ["limits.md", "web-apis.md"].map(sideEffectsIn).join(" ").replace(/\s+/g, " ");
  const missing = [...KNOWN, KNOWN_MUTED].map(({ docs }) => docs).filter((docs) => !text.includes(docs));
  assert.deepEqual(missing, []);
});
