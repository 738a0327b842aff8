/** Finds the tests, and reads their metadata. https://web-platform-tests.org/writing-tests/testharness.html */
import { readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { SetupError } from "./errors.js";
import { type Scope, SCOPES } from "./model.js";
import { readText } from "./text.js";

export interface TestFile {
  /** From the suite's root, with forward slashes. */
  path: string;
  title: string;
  scripts: string[];
  scopes: Scope[];
  isLong: boolean;
}

export interface Suite {
  root: string;
  /** The path of every file, tests and resources alike. */
  paths: string[];
  tests: TestFile[];
}

const GLOBALS = new Map<string, Scope[]>([
  ...SCOPES.map((scope): [string, Scope[]] => [scope, [scope]]),
  ["default", ["window", "dedicatedworker"]],
  ["worker", ["dedicatedworker", "sharedworker", "serviceworker"]],
]);

function scopesNamed(path: string, names: string[]): Scope[] {
  const scopes = names.flatMap((name) => {
    const named = GLOBALS.get(name);
    if (!named) throw new SetupError(`${path}: unknown global "${name}"; known: ${[...GLOBALS.keys()].join(", ")}.`);
    return named;
  });
  return [...new Set(scopes)];
}

function readTest(root: string, path: string): TestFile {
  const meta = [...readText(join(root, path), "the test").matchAll(/^\/\/\s*META:\s*(\w+)=(.*)$/gm)];
  const values = (key: string) => meta.filter((line) => line[1] == key).map((line) => line[2]!.trim());
  const globals = values("global").flatMap((list) => list.match(/[^\s,]+/g) ?? []);
  return {
    path,
    title: values("title")[0] ?? path,
    scripts: values("script"),
    scopes: path.endsWith(".window.js") ? ["window"] : scopesNamed(path, globals.length ? globals : ["default"]),
    isLong: values("timeout").includes("long"),
  };
}

export function readSuite(root: string): Suite {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) throw new SetupError(`No folder of tests at ${root}.`);
  const paths = readdirSync(root, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll(sep, "/"))
    .filter((path) => statSync(join(root, path), { throwIfNoEntry: false })?.isFile())
    .sort();
  const tests = paths
    .filter((path) => /\.(any|window)\.js$/.test(path) && !/(^|\/)resources\//.test(path))
    .map((path) => readTest(root, path));
  if (!tests.length) throw new SetupError(`No .any.js or .window.js test in ${root}.`);
  return { root, paths, tests };
}

/** The scopes in which an engine runs a file. */
export function scopesIn(engine: string, isBrowser: boolean, { path, scopes }: TestFile): Scope[] {
  if (path.startsWith("workerd/")) return engine == "workerd" ? ["jsshell"] : [];
  // A bare shell has none of the web's APIs, which the other folders test.
  if (engine == "shell") return /^(language|objects)\//.test(path) || scopes.includes("jsshell") ? ["jsshell"] : [];
  if (isBrowser) return scopes.filter((scope) => scope != "jsshell");
  return scopes.includes("jsshell") || scopes.includes("dedicatedworker") ? ["jsshell"] : [];
}
