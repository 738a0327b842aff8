import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT } from "../support/bundle.js";
import { MANIFEST, Project } from "./support/project.js";

/**
 * npm installs every dev dependency of a git URL before it builds. That all of them install is what `npm ci` shows, so
 * the snapshot keeps only those that the build runs or takes types from.
 */
const FOR_THE_BUILD =
  /^(rollup|rolldown|typescript|wpt-runner|@jridgewell\/remapping|@types\/node|@opentelemetry\/api|unplugin|oxc-parser|magic-string)$/;

async function snapshotOfCheckout(project) {
  const folder = join(project.scratch, "source");
  const { stdout } = await project.runIn(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of stdout.split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  const devDependencies = Object.fromEntries(
    Object.entries(MANIFEST.devDependencies).filter(([name]) => FOR_THE_BUILD.test(name)),
  );
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...MANIFEST, devDependencies, peerDependencies: {} }));

  const settings = ["user.name=test", "user.email=test@localhost", "commit.gpgsign=false"].flatMap((it) => ["-c", it]);
  for (const command of [["init"], ["add", "--all"], ["commit", "--message=Snapshot"]]) {
    await project.runIn(folder, "git", ...settings, ...command);
  }
  return `git+${pathToFileURL(folder)}`;
}

test("an install from a git URL builds the very files that npm pack gives", async (t) => {
  const project = new Project();
  t.after(() => project.remove());
  await project.run("npm", "install", "--prefer-offline", await snapshotOfCheckout(project));

  const installed = readdirSync(project.installed, { recursive: true }).filter((file) =>
    statSync(join(project.installed, file)).isFile(),
  );
  const { files } = await project.pack();
  assert.deepEqual(installed.sort(), files.map(({ path }) => join(path)).sort());
  const differs = (file) => !readFileSync(join(project.installed, file)).equals(readFileSync(join(ROOT, file)));
  assert.deepEqual(installed.filter(differs), ["package.json"]);
});
