import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { it } from "node:test";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const index = read("docs/api.md");

it("docs/api.md lists each entry", () => {
  const entries = Object.keys(JSON.parse(read("package.json")).exports).filter((path) => /^\.\/[a-z/-]+$/.test(path));
  assert.ok(entries.length > 10);
  assert.deepEqual(
    entries.filter((path) => !index.includes(`\`${path.slice(1)}\``)),
    [],
  );
});

it("docs/api.md lists each export", () => {
  const reports = readdirSync(new URL("../../api", import.meta.url)).map((name) => read(`api/${name}`));
  const names = [...reports.join("\n").matchAll(/^export (?:function|const|class|interface|type) (\w+)/gm)];
  assert.ok(names.length > 50);
  assert.deepEqual(
    names.map(([, name]) => name).filter((name) => !index.includes(`\`${name}\``)),
    [],
  );
});
