import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { outputOf } from "./pages.js";
import { edit, recipe, VITE_ADDRESS, VITE_READY } from "./support.js";

const CONVERSATIONS = JSON.stringify([
  ["May ada order?", "ada: yes"],
  ["May bob order?", "bob: no"],
]);

describe("LangGraph in a browser", () => {
  const project = recipe("langchain");

  async function outputIn(t, command) {
    const { origin, stop } = await project.serve(VITE_READY, "vite", command, ...VITE_ADDRESS);
    t.after(stop);
    return outputOf(origin);
  }

  it("interrupts and resumes two runs at once on the dev server", async (t) => {
    assert.equal(await outputIn(t, "dev"), CONVERSATIONS);
  });

  it("does so in the production build", async (t) => {
    await project.run("vite", "build");
    assert.equal(await outputIn(t, "preview"), CONVERSATIONS);
  });

  it("fails with the polyfill alone, until it is given the storage", async (t) => {
    t.after(edit(project, "main.js", '"./context.js"', '"async-context-polyfill"'));
    assert.match(await outputIn(t, "dev"), /Error/);
  });
});
