/** What the runner and the realm under test say to each other. */

export const SCOPES = [
  "window",
  "dedicatedworker",
  "dedicatedworker-module",
  "sharedworker",
  "serviceworker",
  "jsshell",
] as const;

export type Scope = (typeof SCOPES)[number];

/** `absent`: the runtime lacks the API. `notrun`: the file ended first. `error`: the file itself went wrong. */
export type Status = "pass" | "fail" | "timeout" | "notrun" | "absent" | "error";

export interface Outcome {
  /** `null` stands for the file as a whole. */
  test: string | null;
  status: Status;
  message: string | null;
}

/** All that a realm is told about the one file that it runs. */
export interface Assignment {
  id: number;
  scope: Scope;
  /** The test's URL, which is the realm's `location.href`. */
  url: string;
  title: string;
  timeoutMs: number;
  /** False for the bare engine, which is not expected to define `AsyncContext`. */
  hasImplementation: boolean;
  /** A rehearsal loads the implementation and runs no test. */
  isRehearsal?: boolean;
}

/** A realm sends one every second, which shows that it is alive, and one at its end. */
export interface Progress {
  id: number;
  outcomes: Outcome[];
  done: boolean;
  /** Why the implementation did not load. */
  loadError?: string;
}

export interface Source {
  /** The name in stack traces, against which `import()` resolves. */
  name: string;
  text: string;
}

/** What a realm that cannot load scripts by URL is handed. */
export interface Payload {
  assignment: Assignment;
  probe: Source;
  /** A classic script, or the specifier of a module. */
  implementation?: Source | string;
  harness: Source;
  scripts: Source[];
}

/** The scripts of a payload that may call `import()`. */
export const classicScriptsOf = ({ implementation, scripts }: Payload): Source[] =>
  typeof implementation == "object" ? [implementation, ...scripts] : scripts;

/** The name of the empty module that stands for a classic script in workerd. */
export const referrerOf = (name: string): string => `${name}.referrer.js`;

export const PROGRESS_PATH = "/_runner/progress";
/** A shell that has no network prints each report as a line that starts with this. */
export const PROGRESS_PREFIX = "async-context-conformance: ";
export const CLICK_PATH = "/_runner/click";
