import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { after, before, describe, it } from "node:test";
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { ROOT } from "../support/bundle.js";
import { ENTRIES, MANIFEST, NAME, Project, UNTYPED } from "./support/project.js";

describe("the packed package", () => {
  const project = new Project();
  const read = (file) => readFileSync(join(project.installed, file), "utf8");
  before(() => project.installFromPack());
  after(() => project.remove());

  it("has its licence and README", () => {
    assert.match(read("LICENSE"), /MIT/);
    assert.match(read("README.md"), new RegExp(NAME));
  });

  it("draws no error, warning or suggestion from publint", async () => {
    const tarball = new Uint8Array(readFileSync(project.tarball)).buffer;
    const { messages } = await publint({ pack: { tarball }, strict: true });
    assert.deepEqual(
      messages.map((message) => formatMessage(message, MANIFEST, { color: false })),
      [],
    );
  });

  it("has no problem that are-the-types-wrong finds", async () => {
    const attw = join(ROOT, "node_modules/.bin/attw");
    const { stdout } = await project.run(
      attw,
      project.tarball,
      "--no-definitely-typed",
      "--exclude-entrypoints",
      ...UNTYPED,
    );
    assert.match(stdout, /No problems found/);
  });

  it("has, for each script of the entries, a source map that holds the sources and points inside them", () => {
    // The conformance command is in no one's app, and ships unminified with no map.
    const scripts = readdirSync(join(project.installed, "dist"), { recursive: true }).filter((file) =>
      /^(?!conformance).*\.c?js$/.test(file),
    );
    assert.ok(scripts.length >= 2 * ENTRIES.length);
    for (const script of scripts.map((file) => join("dist", file))) {
      const [, url] = /\/\/# sourceMappingURL=(\S+)\s*$/.exec(read(script)) ?? assert.fail(`${script} names no map`);
      const map = new TraceMap(read(join(dirname(script), url)));
      const lines = new Map();
      for (const [index, source] of map.resolvedSources.entries()) {
        const original = join(ROOT, dirname(script), source);
        assert.ok(existsSync(original), `${script} maps to ${source}, which is not in the repository`);
        const content = map.sourcesContent?.[index];
        assert.ok(content === readFileSync(original, "utf8"), `${script}'s map lacks ${relative(ROOT, original)}`);
        lines.set(source, content.split("\n"));
      }
      eachMapping(map, ({ source, originalLine, originalColumn }) => {
        const inside = !source || originalColumn <= lines.get(source)[originalLine - 1]?.length;
        assert.ok(inside, `${script} maps to ${source}:${originalLine}:${originalColumn}, which does not exist`);
      });
    }
  });

  for (const [file, load] of [
    ["stack.mjs", `import { install } from "${NAME}/install";`],
    ["stack.cjs", `const { install } = require("${NAME}/install");`],
  ]) {
    it(`lets Node trace an error in ${file} to the line of TypeScript that threw it`, async () => {
      const source = `${load} try { install({ backing: "unknown" }); } catch (error) { console.log(error.stack); }`;
      const { stdout } = await project.run(process.execPath, "--enable-source-maps", project.write(file, source));
      const [, path, line] = /^ +at .*?\/(src\/\S+\.ts):(\d+)/m.exec(stdout) ?? assert.fail(stdout);
      assert.match(readFileSync(join(ROOT, path), "utf8").split("\n")[line - 1], /throw new TypeError/);
    });
  }
});
