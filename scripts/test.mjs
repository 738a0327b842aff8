/** `npm test`: sets up what is missing, then runs every check, one at a time. */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ensureDependencies } from "./ensure-dependencies.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const node = (...args) => spawnSync(process.execPath, args, { stdio: "inherit" }).status === 0;

// `npm test -- core plugin` runs those folders of test/ alone.
const known = readdirSync("test");
const areas = process.argv.length > 2 ? process.argv.slice(2) : known;
for (const area of areas) {
  if (!known.includes(area)) {
    console.error(`There is no test/${area}; known: ${known.join(", ")}`);
    process.exit(2);
  }
}

const testFiles = (suffix) =>
  areas
    .flatMap((area) => readdirSync(join("test", area), { recursive: true }).map((file) => join("test", area, file)))
    .filter((file) => file.endsWith(suffix))
    .sort();

ensureDependencies();
if (!node("scripts/setup-browsers.mjs")) process.exit(1);

const suites = [
  ["browser tests", ["node_modules/@web/test-runner/dist/bin.js"], testFiles(".browser.test.js")],
  ["Node tests", ["--test", "--test-concurrency=1", "--test-reporter=spec"], testFiles(".node.test.js")],
];
const failed = suites.filter(([, command, files]) => files.length > 0 && !node(...command, ...files));

for (const [name] of failed) console.error(`The ${name} failed.`);
process.exit(failed.length > 0 ? 1 : 0);
