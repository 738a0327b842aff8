/** The file of expected failures. */
import { messageOf, SetupError } from "./errors.js";
import { type Outcome, SCOPES } from "./model.js";
import type { Place, Result } from "./results.js";
import { checkRuntimeName } from "./runtimes/index.js";
import type { Suite } from "./suite.js";
import { readText } from "./text.js";

export interface Expectation {
  file: string;
  test?: string;
  runtimes?: string[];
  scopes?: string[];
  reason: string;
}

const KEYS = ["file", "test", "runtimes", "scopes", "reason"];

function demand(condition: unknown, complaint: string): asserts condition {
  if (!condition) throw new Error(complaint);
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
  list("runtimes").forEach(checkRuntimeName);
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

const appliesAt = ({ file, runtimes, scopes }: Expectation, place: Place) =>
  file == place.file && (runtimes?.includes(place.runtime) ?? true) && (scopes?.includes(place.scope) ?? true);

const covers = (entry: Expectation, result: Place & Outcome) =>
  appliesAt(entry, result) && (entry.test === undefined || entry.test.normalize() == result.test?.normalize());

export function judge(expectations: Expectation[], result: Place & Outcome): Result {
  if (result.status == "absent") return { ...result, expected: true, reason: null };
  const entry = expectations.find((candidate) => covers(candidate, result));
  return { ...result, expected: (result.status == "pass") == !entry, reason: entry?.reason ?? null };
}

/** An entry about runtimes that were not part of this run is not held against it. */
export function unmatchedIn(expectations: Expectation[], { tests }: Suite, results: Result[]): Expectation[] {
  const ran = new Set(results.map(({ runtime }) => runtime));
  return expectations.filter((entry) => {
    if (results.some((result) => covers(entry, result))) return false;
    return (
      !tests.some(({ path }) => path == entry.file) ||
      entry.runtimes?.every((runtime) => ran.has(runtime)) ||
      results.some((result) => appliesAt(entry, result))
    );
  });
}
