/** Readies a checkout for use. It imports nothing but Node, since it runs before anything is installed. */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const BUILD_INPUTS = [
  "src",
  "scripts/build",
  "scripts/entries.mjs",
  "rollup.config.mjs",
  "tsconfig.json",
  "tsconfig.types.json",
];

const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

function npm(root, ...args) {
  const command = `npm ${args.join(" ")}`;
  console.error(`Running ${command}`);
  // Through a shell, because npm is a batch file on Windows. Its output goes to stderr, to leave stdout to the caller.
  const { status, error } = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new Error(`\`${command}\` failed${error ? `: ${error.message}` : "; its output is above"}`);
}

function isInstalled(root) {
  const { packages } = readJson(root, "package-lock.json");
  // npm writes this file last, so an install that was cut short lacks it.
  if (!existsSync(join(root, "node_modules/.package-lock.json"))) return false;
  return Object.entries(packages).every(([path, { version, optional, link }]) => {
    if (!path || optional || link) return true;
    return existsSync(join(root, path, "package.json")) && readJson(root, path, "package.json").version === version;
  });
}

/** When a file, or anything in a directory, last changed. A directory's own time tells of a deleted file. */
function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  const inside = stats?.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...inside);
}

const leaves = (value) => (typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(leaves));

function isBuilt(root) {
  const { exports, bin } = readJson(root, "package.json");
  const changed = Math.max(...BUILD_INPUTS.map((input) => lastChange(join(root, input))));
  return leaves([exports, bin])
    .filter((file) => file.startsWith("./dist/"))
    .every((file) => lastChange(join(root, file)) >= changed);
}

const install = (project) => npm(project, "ci", "--include=dev", "--no-audit", "--no-fund");

/** Installs unless node_modules matches the lock file, and builds unless dist/ is whole and newer than its sources. */
export function ensureDependencies() {
  if (!isInstalled(ROOT)) install(ROOT);
  if (!isBuilt(ROOT)) npm(ROOT, "run", "build");
}

/** The demo's few packages are among the checkout's, so it installs its own only where those are missing. */
export function ensureDemoDependencies() {
  const demo = join(ROOT, "demo");
  if (!isInstalled(demo) && (existsSync(join(demo, "node_modules")) || !isInstalled(ROOT))) install(demo);
}
