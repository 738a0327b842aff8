/** The file of expected failures. */
import { messageOf, SetupError } from "./errors.js";
import { type Outcome, SCOPES } from "./model.js";
import type { Place, Result } from "./results.js";
import { checkRuntimeName } from "./runtimes/index.js";
import { SHELL } from "./runtimes/shell.js";
import type { Suite } from "./suite.js";
import { readText } from "./text.js";

export interface Expectation {
  file: string;
  test?: string;
  runtimes?: string[];
  scopes?: string[];
  reason: string;
}

interface Versioned {
  name: string;
  version: string | null;
}

const KEYS = ["file", "test", "runtimes", "scopes", "reason"];

function demand(condition: unknown, complaint: string): asserts condition {
  if (!condition) throw new Error(complaint);
}

/** Reads `node`, `node@20`, `node@<24`, `node@>=24`, `shell:qjs` or `shell`, and returns a test of a runtime. */
function readSelector(selector: string): (runtime: Versioned) => boolean {
  if (selector == SHELL) return ({ name }) => name.startsWith(`${SHELL}:`);
  if (selector.startsWith(`${SHELL}:`)) return ({ name }) => name == selector;
  const [, name = "", range] = /^([^@]*)(?:@([^]*))?$/.exec(selector)!;
  checkRuntimeName(name);
  if (range === undefined) return (runtime) => runtime.name == name;
  const [, operator, bound] = /^(<|>=)?(\d+)$/.exec(range) ?? [];
  demand(bound, `"${selector}" must give a major version, as in ${name}@20, ${name}@<24 or ${name}@>=24`);
  return (runtime) => {
    const difference = parseInt(runtime.version ?? "") - Number(bound);
    return runtime.name == name && (operator == "<" ? difference < 0 : operator ? difference >= 0 : difference == 0);
  };
}

function checkEntry(entry: Record<string, unknown> | null): void {
  demand(entry && typeof entry == "object", "it must be an object");
  for (const key in entry) demand(KEYS.includes(key), `unknown key "${key}"; known: ${KEYS.join(", ")}`);
  for (const key of ["file", "reason", ...("test" in entry ? ["test"] : [])])
    demand(typeof entry[key] == "string" && entry[key].trim(), `"${key}" must be a string that is not empty`);
  const list = (key: string): string[] => {
    const value = entry[key];
    demand(value === undefined || (Array.isArray(value) && value.length), `"${key}" must be a list that is not empty`);
    return value ?? [];
  };
  list("runtimes").map(String).forEach(readSelector);
  for (const scope of list("scopes"))
    demand(SCOPES.includes(scope as never), `unknown scope "${scope}"; known: ${SCOPES.join(", ")}`);
}

export function readExpectations(path: string): Expectation[] {
  const text = readText(path, "the expected failures");
  let where = "";
  try {
    const { version, failures } = JSON.parse(text) ?? {};
    demand(version === 1, `"version" is ${JSON.stringify(version)}, and this release reads version 1`);
    demand(Array.isArray(failures), '"failures" must be a list');
    failures.forEach((entry, index) => {
      where = `, entry ${index + 1}`;
      checkEntry(entry);
    });
    return failures as Expectation[];
  } catch (error) {
    throw new SetupError(`Cannot use the expected failures ${path}${where}: ${messageOf(error)}`);
  }
}

/** The entries that hold in one runtime. */
export const expectationsIn = (expectations: Expectation[], runtime: Versioned): Expectation[] =>
  expectations.filter(({ runtimes }) => runtimes?.some((selector) => readSelector(selector)(runtime)) ?? true);

const appliesAt = ({ file, scopes }: Expectation, place: Place) =>
  file == place.file && (scopes?.includes(place.scope) ?? true);

const covers = (entry: Expectation, result: Place & Outcome) =>
  appliesAt(entry, result) && (entry.test === undefined || entry.test.normalize() == result.test?.normalize());

/** `expectations` are those of the result's runtime. */
export function judge(expectations: Expectation[], result: Place & Outcome): Result {
  if (result.status == "absent") return { ...result, expected: true, reason: null };
  const entry = expectations.find((candidate) => covers(candidate, result));
  return { ...result, expected: (result.status == "pass") == !entry, reason: entry?.reason ?? null };
}

/** An entry about runtimes that were not part of this run is not held against it. */
export function unmatchedIn(
  expectations: Expectation[],
  { tests }: Suite,
  runtimes: Versioned[],
  all: Result[],
): Expectation[] {
  const ran = runtimes.filter(({ name }) => all.some(({ runtime }) => runtime == name));
  return expectations.filter((entry) => {
    const names = ran.filter((runtime) => expectationsIn([entry], runtime).length).map(({ name }) => name);
    const results = all.filter(({ runtime }) => names.includes(runtime));
    if (results.some((result) => covers(entry, result))) return false;
    return (
      !tests.some(({ path }) => path == entry.file) ||
      entry.runtimes?.every((selector) => ran.some(readSelector(selector))) ||
      results.some((result) => appliesAt(entry, result))
    );
  });
}
