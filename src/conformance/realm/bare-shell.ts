/**
 * The start of the one file that `--shell` is given for each test. A shell may have no `eval` and no way to load a
 * second file, so the other scripts follow in the same file, each as a function.
 */
import { type Assignment, PROGRESS_PREFIX } from "../model.js";
import { completeHost } from "./bare-host.js";
import type { Post, Probe, ProbeHost } from "./probe.js";

export interface Scripts {
  probe(): void;
  /** Returns the script's top-level `AsyncContext`, which a classic script would have made a global. */
  implementation(): unknown;
  harness(): void;
  tests(): void;
}

/** A shell's `print` may write any encoding. */
const toAscii = (json: string) =>
  json.replace(/[^ -~]/g, (unit) => "\\u" + unit.charCodeAt(0).toString(16).padStart(4, "0"));

export function run(assignment: Assignment, scripts: Scripts): void {
  const realm = globalThis as typeof globalThis & ProbeHost & { done(): void };
  const host = completeHost((error) => probe.abort(error));
  const post: Post = (_, body) => {
    host.print(PROGRESS_PREFIX + toAscii(body));
    // Some shells hold their output back until they exit.
    if ((JSON.parse(body) as { done: boolean }).done) host.stop();
  };
  scripts.probe.call(realm);
  const probe: Probe = realm.conformanceProbe(assignment, post);
  try {
    probe.loaded({ AsyncContext: scripts.implementation.call(realm) });
  } catch (error) {
    probe.loadFailed(error);
  }
  try {
    scripts.harness.call(realm);
    probe.watch();
    scripts.tests.call(realm);
    realm.done();
  } catch (error) {
    probe.abort(error);
  }
}
