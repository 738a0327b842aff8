import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe, it } from "node:test";
import plugin from "async-context-polyfill/plugin";
import { bundle } from "../support/bundle.js";

const INSTALL = `
  import { install } from "async-context-polyfill/install";
  globalThis.variable = new (install({ backing: "patched" }).AsyncContext.Variable)({ defaultValue: "none" });`;

const READS = `
  const read = async () => { for (let i = 0; i < 32; i++) await i; return variable.get(); };
  console.log(String(await Promise.all([variable.run("a", read), read(), variable.run("b", read)])));`;

const outputOf = (input) =>
  execFileSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8", timeout: 60_000 }).trim();

const installed = await bundle({ source: INSTALL }, { format: "iife" });

describe("markers keep three contexts apart", () => {
  it("where a bundler has lowered the polyfill's own async functions", async () => {
    const lowered = await bundle({ source: installed }, { format: "iife", supported: { "async-await": false } });
    assert.equal(outputOf(lowered + READS), "a,none,b");
  });

  it("where the plugin has compiled a library that holds the polyfill", () => {
    const { code } = plugin.rollup().transform.handler.call({}, installed, "/library.cjs");
    assert.notEqual(code, installed);
    assert.equal(outputOf(`${code};${READS}`), "a,none,b");
  });

  it("on the path that Firefox takes", () => {
    assert.equal(outputOf(`globalThis.InternalError = Error; ${installed}${READS}`), "a,none,b");
  });
});

it("a frozen Promise.prototype keeps its constructor", () => {
  const assign = `
    Object.freeze(Promise.prototype);
    try { Promise.prototype.constructor = Object; } catch (error) { console.log(error.name); }
    console.log(Promise.resolve().constructor.name);`;
  assert.equal(outputOf(installed + assign), "TypeError\nPromise");
});
