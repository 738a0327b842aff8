import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { createContext, runInContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { bundle } from "../../support/bundle.js";
import { describeInWorkerd } from "../../support/cases-in-workerd.js";
import cases from "./optional.cases.js";

await describeInWorkerd("/optional in workerd", new URL("optional.cases.js", import.meta.url));

describe("/optional in Node", () => {
  for (const [name, body] of Object.entries(cases)) it(name, body);
});

const ENTRY = { source: 'export * from "async-context-polyfill/optional";' };
const script = await bundle(ENTRY, { format: "iife", globalName: "optional" });

/** Loads the entry in a new realm, after `prelude`, and gives the value of `expression`. */
const evaluate = (prelude, expression) =>
  runInContext(`${prelude}; (() => { ${script}; return ${expression}; })()`, createContext());

describe("/optional", () => {
  it("weighs under 600 gzipped bytes", async () => {
    const { length } = gzipSync(await bundle(ENTRY, { minify: true }), { level: 9 });
    assert.ok(length < 600, `${length} bytes`);
  });

  it("works where the built-ins are frozen, and adds nothing to the global object", () => {
    const prelude = `
      [Promise, Promise.prototype, Function.prototype, Object.prototype].forEach(Object.freeze);
      const globalCount = Reflect.ownKeys(globalThis).length`;
    const expression = `((v) => [v.run("a", () => v.get()), Reflect.ownKeys(globalThis).length - globalCount].join())(
      new optional.AsyncContext.Variable())`;
    assert.equal(evaluate(prelude, expression), "a,0");
  });

  it("is the engine's own AsyncContext where there is one", () => {
    const prelude = "globalThis.AsyncContext = { Variable: class {}, Snapshot: class {} }";
    assert.equal(evaluate(prelude, "optional.AsyncContext === AsyncContext"), true);
  });

  it("joins a later installation of release 0.1.0, whose values an early snapshot hides", async () => {
    const release = readFileSync(new URL("../../install/release-0.1.0.txt", import.meta.url), "utf8");
    const expression = `(() => {
      const library = new optional.AsyncContext.Variable();
      const snapshot = library.run("early", () => new optional.AsyncContext.Snapshot());
      (0, eval)(${JSON.stringify(release)});
      const app = new AsyncContext.Variable({ defaultValue: "default" });
      return app.run("other", () => snapshot.run(async () => (await null, [library.get(), app.get()].join())));
    })()`;
    assert.equal(await evaluate("", expression), "early,default");
  });

  it("does not mistake an element with the id AsyncContext for one", () => {
    const expression = '((v) => v.run("a", () => v.get()))(new optional.AsyncContext.Variable())';
    assert.equal(evaluate("globalThis.AsyncContext = { tagName: 'H2' }", expression), "a");
  });
});
