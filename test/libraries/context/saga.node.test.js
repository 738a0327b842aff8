/** The recipe for redux-saga must also hold once the plugin has compiled the generators. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, it } from "node:test";
import asyncContext from "async-context-polyfill/plugin";
import { findSamples } from "../../docs/markdown.js";
import { bundle, ROOT } from "../../support/bundle.js";

const { code } = findSamples(readFileSync(join(ROOT, "docs/recipes.md"), "utf8")).find(({ code }) =>
  code.includes("redux-saga"),
);

mkdirSync(join(ROOT, ".cache"), { recursive: true });
const folder = mkdtempSync(join(ROOT, ".cache", "saga-"));
after(() => rmSync(folder, { recursive: true }));

async function resultOf(source, plugins) {
  const file = join(folder, "saga.js");
  writeFileSync(file, `${source}\nconsole.log(JSON.stringify(watcher.result()));`);
  const input = await bundle(file, { plugins, platform: "node" });
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module"], { input }));
}

const withoutRecipe = code.replace("callFor(action, save,", "call(save,");

it("the recipe gives each action its own context in compiled code", async () =>
  assert.deepEqual(await resultOf(code, [asyncContext.esbuild()]), ["a by A", "b by B"]));

it("without it, an action that waited reads an earlier dispatcher's value", async () =>
  assert.deepEqual(await resultOf(withoutRecipe, []), ["a by A", "b by A"]));

it("the watcher itself reads the default once it is compiled", async () => {
  const reading = code.replace("yield callFor(action, save, action.item)", "click.get()");
  assert.deepEqual(await resultOf(reading, [asyncContext.esbuild()]), ["none", "none"]);
});
