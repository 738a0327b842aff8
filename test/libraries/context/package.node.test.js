import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { it } from "node:test";
import { gzipSync } from "node:zlib";
import * as toolkit from "async-context-polyfill/context";
import { marked } from "marked";
import { z } from "zod";
import { typeErrors } from "../../docs/page.js";
import { bundle, ROOT } from "../../support/bundle.js";
import recipes from "./recipes.cases.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** As a user's bundler ships it: minified, beside the polyfill. */
const shipped = (source) => bundle({ source }, { minify: true, external: ["./index.js"] });

it("the whole toolkit is under 6,000 bytes gzipped, and imports only the polyfill's main entry", async (t) => {
  const code = await shipped('export * from "async-context-polyfill/context";');
  const { length } = gzipSync(code, { level: 9 });
  t.diagnostic(`${length} bytes`);
  assert.ok(length < 6000, `${length} bytes`);
  assert.deepEqual(code.match(/(?<=from")[^"]*/g), ["./index.js"]);
});

/** Text that only one part of the toolkit holds. */
const MARKS = {
  createContext: "~standard",
  createStore: "maxSize",
  createRegistry: "maxLength",
  fetchMiddleware: "[0].headers",
  honoMiddleware: ".req.raw",
  expressMiddleware: "setHeader",
};

for (const name of Object.keys(MARKS)) {
  it(`a bundle of ${name} holds none of the other parts`, async () => {
    const source = `export { ${name} } from "async-context-polyfill/context";`;
    const code = await shipped(source);
    assert.deepEqual(
      Object.keys(MARKS).filter((part) => code.includes(MARKS[part])),
      [name],
    );
  });
}

it("a bundle that uses nothing holds nothing but the polyfill", async () => {
  const code = await shipped('import "async-context-polyfill/context";');
  assert.match(code, /^import[^;]*;\s*$/);
});

it("the types are inferred with no casts", () =>
  assert.equal(typeErrors([join(ROOT, "test/libraries/context/inference.ts")]), ""));

it("detach gives the empty context even if the toolkit was loaded inside a run", () => {
  const source = `
    const variable = new (require("async-context-polyfill").AsyncContext.Variable)({ defaultValue: "none" });
    const { detach } = variable.run("loader", require, "async-context-polyfill/context");
    variable.run("caller", detach, () => variable.get());`;
  assert.equal(execFileSync(process.execPath, ["-p", source], { cwd: ROOT, encoding: "utf8" }), "none\n");
});

it("the ES module and the CommonJS copy share a named context, and take each other's contexts", () => {
  const copy = createRequire(import.meta.url)("async-context-polyfill/context");
  assert.notEqual(copy.createContext, toolkit.createContext);
  const [one, other] = [toolkit, copy].map(({ createContext }) => createContext({ name: "user", shared: true }));
  assert.equal(one, other);
  assert.equal(
    copy.provideAll([[one, "ada"]], copy.createRegistry({ one }).serialize),
    '{"version":1,"contexts":{"one":"ada"}}',
  );
});

it("data of version 1 opens, and is written again byte for byte", () => {
  const { createContext, createRegistry } = toolkit;
  const contexts = {
    user: createContext(),
    locale: createContext(),
    deadline: createContext({ schema: z.coerce.date() }),
  };
  const registry = createRegistry(contexts);
  const json = read("test/libraries/context/version-1.json");
  registry.provide(json, () => {
    assert.deepEqual(contexts.user.use(), { id: 7, name: "Zoë", roles: ["admin"], manager: null });
    assert.equal(contexts.locale.use(), "fr-CH");
    assert.deepEqual(contexts.deadline.use(), new Date(Date.UTC(2030, 0, 2, 3, 4, 5)));
    assert.equal(registry.serialize(), json.trim());
  });
});

it("the reference names every export", () => {
  for (const name of Object.keys(toolkit)) assert.match(read("docs/context.md"), new RegExp(`\`${name}\\b`));
});

it("every row of the table of other libraries has a case", () => {
  const { rows } = marked.lexer(read("docs/context.md")).findLast(({ type }) => type === "table");
  assert.deepEqual(
    rows.map(([{ text }]) => text),
    Object.keys(recipes),
  );
});
