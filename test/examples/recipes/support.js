import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { after, before, it } from "node:test";
import { Project } from "../../packaging/support/project.js";
import { ROOT } from "../../support/bundle.js";
import { startServer } from "../../support/server.js";

const LEFTOVERS = [
  "node_modules",
  "package-lock.json",
  "dist",
  "build",
  ".next",
  ".wrangler",
  ".svelte-kit",
  ".nuxt",
  ".output",
  ".angular",
];

/** A copy of examples/NAME with the packed package installed, for one `describe`. `KEEP=folder` leaves it there. */
export function recipe(name) {
  const project = new Project(process.env.KEEP && resolve(process.env.KEEP, name));
  before(() => {
    const filter = (path) => !LEFTOVERS.includes(basename(path));
    cpSync(join(ROOT, "examples", name), project.root, { recursive: true, filter });
    return project.installFromPack("--prefer-offline");
  });
  after(() => project.remove());
  return project;
}

/** Replaces text in one of a project's files, which must hold it. Returns the way back. */
export function edit(project, file, text, replacement) {
  const content = project.read(file);
  assert.ok(content.includes(text), `${file} lacks ${text}`);
  project.write(file, content.replace(text, replacement));
  return () => project.write(file, content);
}

/** For a recipe whose own tests need the set-up line of the fake timers' entry. */
export function itNeedsItsSetUpLine(project, config) {
  it("fails its fake timers' tests without the set-up line", async (t) => {
    t.after(edit(project, config, "async-context-polyfill/fake-timers", "async-context-polyfill"));
    await assert.rejects(project.run("npm", "test"), /the test.*the test/s);
  });
}

export const USERS = Array.from({ length: 30 }, (_, index) => `user${index}`);

/** Sends one request for each user at once, and gives the answers' text. */
export const askAtOnce = (url, users = USERS) =>
  Promise.all(
    users.map(async (user) => {
      const response = await fetch(`${url}?user=${user}`);
      const text = await response.text();
      assert.equal(response.status, 200, text);
      return text;
    }),
  );

export const VITE_ADDRESS = ["--host=127.0.0.1", "--port=0"];
export const VITE_READY = /Local: +(http:\S+)\s/;

/** A port that was free a moment ago, for a server that cannot choose one by itself. */
export async function freePort() {
  const server = await startServer({});
  await server.close();
  return new URL(server.origin).port;
}
