/** The stored result of a run: what `--json` writes. docs/conformance.md describes it. */
import type { Outcome, Scope } from "./model.js";

export interface Place {
  runtime: string;
  file: string;
  scope: Scope;
}

export interface Result extends Place, Outcome {
  /** False for a failure with no entry among the expected ones, and for a pass with one. */
  expected: boolean;
  /** That entry's reason. */
  reason: string | null;
}

export interface Summary {
  passed: number;
  /** Unexpected results of either kind. */
  failed: number;
  expectedFailures: number;
  absent: number;
}

export interface Report {
  version: 1;
  script: string | null;
  runtimes: { name: string; version: string | null; summary: Summary }[];
  files: { file: string; title: string }[];
  results: Result[];
  /** What kept a runtime from finishing. The other runtimes still run. */
  problems: string[];
  /** Expected failures that matched no test. */
  unmatched: { file: string; test?: string }[];
  summary: Summary;
}

export function verdictOf({ expected, status }: Result): keyof Summary {
  if (!expected) return "failed";
  return status == "pass" ? "passed" : status == "absent" ? "absent" : "expectedFailures";
}

export function summarize(results: Result[]): Summary {
  const summary = { passed: 0, failed: 0, expectedFailures: 0, absent: 0 };
  for (const result of results) summary[verdictOf(result)]++;
  return summary;
}

export function describeSummary({ passed, failed, expectedFailures, absent }: Summary): string {
  const rest = [expectedFailures && `${expectedFailures} failed as expected`, absent && `${absent} absent`];
  return [`${passed} passed`, `${failed} failed`, ...rest.filter(Boolean)].join(", ");
}

export const describeUnmatched = ({ file, test }: Report["unmatched"][number]): string =>
  `An expected failure matches no test: ${file}${test ? `: ${test}` : ""}`;
