import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { Script } from "node:vm";
import { SetupError } from "./errors.js";
import { readText } from "./text.js";

export interface Implementation {
  isModule: boolean;
  /** A key of `files`. */
  entry: string;
  /** The text of the entry and of the modules that it imports, by path from their common folder. */
  files: Map<string, string>;
}

const ONLY_IN_A_MODULE = /import statement|import\.meta|token 'export'|await is only valid/;
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g;

/** `report` is V8's: the file and line, the source line, a caret, and the error. */
function syntaxError(path: string, report: string): SetupError {
  const line = /:(\d+)\r?\n/.exec(report)?.[1];
  const reason = /^SyntaxError: .*/m.exec(report)?.[0] ?? report;
  return new SetupError(`The script ${path} does not parse${line ? ` at line ${line}` : ""}: ${reason}`);
}

function parsesOnlyAsModule(path: string, text: string): boolean {
  if (!path.endsWith(".mjs")) {
    try {
      new Script(text, { filename: "script" });
      return false;
    } catch (error) {
      const { message, stack = message } = error as Error;
      if (!ONLY_IN_A_MODULE.test(message)) throw syntaxError(path, stack);
    }
  }
  const check = spawnSync(process.execPath, ["--check", "--input-type=module"], { input: text, encoding: "utf8" });
  if (check.status) throw syntaxError(path, check.stderr);
  return true;
}

export function readImplementation(path: string): Implementation {
  const entry = resolve(path);
  const text = readText(path, "the script");
  const isModule = parsesOnlyAsModule(path, text);
  const found = new Map([[entry, text]]);
  // A map's iterator visits what is added on the way. A match inside a comment or a string costs one needless file.
  for (const [importer, source] of isModule ? found : []) {
    for (const [, specifier = ""] of source.matchAll(RELATIVE_IMPORT)) {
      const file = resolve(dirname(importer), specifier);
      if (!found.has(file) && statSync(file, { throwIfNoEntry: false })?.isFile())
        found.set(file, readText(file, "the imported module"));
    }
  }
  let root = dirname(entry);
  while ([...found.keys()].some((file) => relative(root, file).startsWith(".." + sep))) root = dirname(root);
  const key = (file: string) => relative(root, file).replaceAll(sep, "/");
  return { isModule, entry: key(entry), files: new Map([...found].map(([file, source]) => [key(file), source])) };
}
