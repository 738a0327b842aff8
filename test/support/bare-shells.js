/** The engines' own shells, which the conformance runner's `--shell` is tested on. */
import { fileURLToPath } from "node:url";
import runner from "./runner-code.js";

/** By the runner's name for each. `debian` is the package that has the program. */
export const BARE_SHELLS = {
  "shell:quickjs": { title: "QuickJS", path: fileURLToPath(new URL("quickjs.js", import.meta.url)) },
  "shell:jsc": { title: "JavaScriptCore", program: "jsc", debian: "libjavascriptcoregtk-4.0-bin" },
  "shell:js102": { title: "SpiderMonkey", program: "js102", debian: "libmozjs-102-dev" },
};

export const findBareShell = (name) => BARE_SHELLS[name].path ?? runner.onPath(BARE_SHELLS[name].program);

/** The path of a shell, which must be installed. */
export function pathOf(name) {
  const { title, program, debian } = BARE_SHELLS[name];
  const path = findBareShell(name);
  if (!path) throw new Error(`${title}'s shell is missing. Put "${program}" on the PATH; Debian has it in ${debian}.`);
  return path;
}

/** The value for `--shell`. */
export const commandOf = (name) => `"${pathOf(name)}"`;
