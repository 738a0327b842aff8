// Runs every sample in the README and the docs. `DOCS=docs/a.md,docs/b.md` picks pages. See README.md beside this file.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, describe, it } from "node:test";
import { ROOT } from "../support/bundle.js";
import { openPage, typeErrors } from "./page.js";

const docs = existsSync(join(ROOT, "docs")) ? readdirSync(join(ROOT, "docs"), { recursive: true }) : [];
const names = process.env.DOCS?.split(",") ?? [
  "README.md",
  ...docs.filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`),
];

for (const name of names) {
  describe(name, () => {
    const page = openPage(readFileSync(resolve(ROOT, name), "utf8"));
    after(page.close);
    for (const sample of page.entries) it(`the sample at ${name}:${sample.line} runs as shown`, () => page.run(sample));
    it("every sample that is a file is loaded by another", () => assert.deepEqual(page.unusedFiles(), []));
    if (page.typed.length > 0)
      it("the TypeScript samples compile", () => assert.equal(typeErrors(page.typed.map(({ path }) => path)), ""));
  });
}
