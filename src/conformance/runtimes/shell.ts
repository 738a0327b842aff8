/** `--shell COMMAND`: any program that runs a file of JavaScript and can print. Each test gets a new process. */
import { cpSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { asset } from "../assets.js";
import { type Child, scratchFolder, startChild } from "../children.js";
import { isExecutable, onPath } from "../discovery.js";
import { SetupError } from "../errors.js";
import { type Payload, type Progress, PROGRESS_PREFIX, type Source } from "../model.js";
import type { Runtime, Start } from "./runtime.js";

/** The engine of every such runtime, and the start of its name. */
export const SHELL = "shell";

/** Splits at spaces outside quotes. No system shell reads the command, so nothing in it is expanded. */
function wordsOf(command: string): string[] {
  const QUOTED = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(command.replace(QUOTED, "")))
    throw new SetupError(`--shell has a quote that is not closed: ${command}`);
  return (command.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) => word.replace(QUOTED, "$1$2"));
}

function findProgram(program: string): string {
  const path = basename(program) == program ? (onPath(program) ?? onPath(basename(program, ".exe"))) : resolve(program);
  if (!path || !isExecutable(path))
    throw new SetupError(`--shell: the program "${program}" was not found. Give its path, or put it on the PATH.`);
  return path;
}

/** A first line of `#!` is allowed only at the start of a file. */
const bodyOf = ({ text }: Source) => `\n${text.replace(/^#!.*/, "")}\n`;

/** Each script is nested in the one before it, so that it sees what that one declares. */
const nest = ([first, ...rest]: Source[]): string =>
  first ? `${bodyOf(first)};(function () {${nest(rest)}}).call(this);` : "";

function programOf({ assignment, probe, implementation, harness, scripts }: Payload): string {
  const exported = ';return typeof AsyncContext == "undefined" ? undefined : AsyncContext;';
  return `(function () {${bodyOf(asset("bare-shell.js"))}return bareShell; })().run(${JSON.stringify(assignment)}, {
probe: function () {${bodyOf(probe)}},
implementation: function () {${typeof implementation == "object" ? bodyOf(implementation) + exported : ""}},
harness: function () {${bodyOf(harness)}},
tests: function () {${nest(scripts)}},
});
`;
}

function readProgress(line: string): Progress | undefined {
  const [, json] = line.split(PROGRESS_PREFIX);
  try {
    return json === undefined ? undefined : (JSON.parse(json) as Progress);
  } catch {
    // The shell died in the middle of the line, and its exit is reported instead.
  }
}

const OUTPUT_KEPT = 1000;

const starterOf =
  (executable: string, args: string[]): Start =>
  async (site) => {
    if (site.implementation?.isModule)
      throw new SetupError("--shell needs a classic script, and --script is an ES module. Bundle it as an IIFE.");
    // The file lies beside its test, in a copy of the suite, so that `import()` finds the test's modules.
    const scratch = scratchFolder();
    cpSync(site.suite.root, scratch.path, { recursive: true, dereference: true });

    let child: Child | undefined;
    return {
      version: "",
      async open(job, report) {
        await child?.kill();
        const file = join(scratch.path, job.file.path.replace(/\.js$/, ".shell.js"));
        writeFileSync(file, programOf(site.payload(job, (path) => path)));
        const started = (child = startChild(executable, [...args, file]));
        let output = "";
        for await (const line of started.lines()) {
          const progress = readProgress(line);
          if (progress) report(progress);
          else output = `${output}${line}\n`.slice(-OUTPUT_KEPT);
        }
        const advice = "The command must run the file whose path is added to it, and then all the file's promise jobs.";
        throw new Error(`The shell gave no result: ${await started.exited} ${output.trim()}\n${advice}`);
      },
      async close() {
        await child?.kill();
        scratch.remove();
      },
    };
  };

/** A runtime is named after its program, as in `shell:qjs`. A second one of that name is `shell:qjs-2`. */
export function findShells(commands: string[]): Runtime[] {
  const counts = new Map<string, number>();
  return commands.map((command) => {
    const [program = "", ...args] = wordsOf(command);
    const start = starterOf(findProgram(program), args);
    const stem = basename(program)
      .replace(/\.(exe|sh|m?js)$/, "")
      .replace(/[^\w.-]/g, "_");
    const count = (counts.get(stem) ?? 0) + 1;
    counts.set(stem, count);
    return { name: `${SHELL}:${stem}${count > 1 ? `-${count}` : ""}`, engine: SHELL, isBrowser: false, start };
  });
}
