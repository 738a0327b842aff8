import { posix } from "node:path";
import type { Assignment, Scope } from "./model.js";
import type { TestFile } from "./suite.js";

/** One file in one scope of one runtime. */
export interface Job {
  file: TestFile;
  assignment: Assignment;
}

/** The suite is served one folder down, where it would stand in WPT. */
export const SUITE_PATH = "/async-context/";
export const IMPLEMENTATION_PATH = "/_implementation/";

/** WPT's names for what it generates from a test file. */
const SUFFIXES: Record<Scope, string> = {
  window: ".html",
  dedicatedworker: ".worker.js",
  "dedicatedworker-module": ".worker-module.js",
  sharedworker: ".sharedworker.js",
  serviceworker: ".serviceworker.js",
  jsshell: ".js",
};

export const encodePath = (path: string): string => path.split("/").map(encodeURIComponent).join("/");

export const urlOf = (origin: string, { path }: TestFile, scope: Scope): string =>
  origin + encodePath(SUITE_PATH + path.replace(/\.js$/, SUFFIXES[scope]));

/** The page that a browser is sent to: the test's own, or one that starts its worker. */
export const pageOf = ({ assignment }: Job): string => assignment.url.replace(/\.js$/, ".html");

/** The server's paths of the test's helper scripts and of the test, in the order in which they run. */
export function scriptsOf({ file: { path, scripts }, assignment }: Job): string[] {
  if (assignment.isRehearsal) return [];
  const own = SUITE_PATH + path;
  return [...scripts.map((script) => posix.resolve(posix.dirname(own), script)), own];
}
