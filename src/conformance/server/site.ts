import { join } from "node:path";
import { asset } from "../assets.js";
import { SetupError } from "../errors.js";
import type { Implementation } from "../implementation.js";
import { IMPLEMENTATION_PATH, type Job, scriptsOf, SUITE_PATH } from "../job.js";
import type { Payload, Source } from "../model.js";
import type { Suite } from "../suite.js";
import { readText } from "../text.js";

/** Everything that a realm can load, by the server's path. Nothing else on the disk can be asked for. */
export class Site {
  readonly #files: Map<string, string>;
  readonly #texts: Map<string, string>;

  constructor(
    readonly suite: Suite,
    readonly implementation?: Implementation,
  ) {
    this.#files = new Map(suite.paths.map((path) => [SUITE_PATH + path, join(suite.root, path)]));
    this.#texts = new Map([
      ["/_runner/probe.js", asset("probe.js").text],
      ["/resources/testharness.js", asset("testharness.js").text],
      ["/resources/testdriver.js", asset("testdriver.js").text],
      ["/resources/testdriver-vendor.js", ""],
      ["/common/gc.js", asset("gc.js").text],
      ["/common/blank.html", "<!doctype html>\n"],
      ...[...(implementation?.files ?? [])].map(([path, text]) => [IMPLEMENTATION_PATH + path, text] as const),
    ]);
  }

  /** Throws unless every helper script of a test exists. A browser would skip a missing one in silence. */
  check(job: Job): void {
    const missing = scriptsOf(job).find((path) => !this.#files.has(path) && !this.#texts.has(path));
    if (missing) throw new SetupError(`${job.file.path}: its META script ${missing} does not exist.`);
  }

  /** Whether this is the runner's or the implementation's script. Every page loads those, so a browser may keep them. */
  isCommonScript(path: string): boolean {
    return this.#texts.has(path) && !path.endsWith(".html");
  }

  /** The place on disk of one of the suite's files. */
  file(path: string): string | undefined {
    return this.#files.get(path);
  }

  /** The text of a script, or of a page that the runner supplies. */
  text(path: string): string | undefined {
    const file = this.file(path);
    return file && /\.m?js$/.test(path) ? readText(file, "the test file") : this.#texts.get(path);
  }

  /** The test's helper scripts and the test. Each is named by its path. */
  sources(job: Job): Source[] {
    return scriptsOf(job).map((name) => ({ name, text: this.text(name)! }));
  }

  /** `locate` turns a path of the server's into the name by which the runtime knows that file. */
  payload(job: Job, locate: (path: string) => string): Payload {
    const source = (path: string) => ({ name: locate(path), text: this.text(path)! });
    const entry = this.implementation && source(IMPLEMENTATION_PATH + this.implementation.entry);
    return {
      assignment: job.assignment,
      probe: source("/_runner/probe.js"),
      implementation: this.implementation?.isModule ? entry?.name : entry,
      harness: source("/resources/testharness.js"),
      scripts: this.sources(job).map(({ name, text }) => ({ name: locate(name), text })),
    };
  }
}
