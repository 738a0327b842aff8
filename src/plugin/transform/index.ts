import type { Program } from "oxc-parser";
import { inlineRuntime, RUNTIME_SPECIFIER } from "../files.js";
import type { Settings } from "../options.js";
import { Editor } from "./editor.js";
import { isCommonJs, isModule } from "./module-format.js";
import { parse } from "./parse.js";
import { directivesOf, type Scope } from "./scope.js";
import { visit } from "./visit.js";

const COMMENT = String.raw`(?:\s|/\*(?:[^*]|\*(?!/))*\*/|//.*[\n\r])*`;

/**
 * Text without which there is nothing to compile. A generator needs no `yield`, so its star counts: after `function`,
 * or where a method may begin. A false match only costs a parse.
 */
const CANDIDATE = new RegExp(
  String.raw`\b(?:async|await|yield)\b|\bimport${COMMENT}\(|\bfunction${COMMENT}\*|` +
    String.raw`(?:[{},;]|\*/|\b(?:static|public|private|protected|override)|^)[ \t]*\*(?![*/])${COMMENT}` +
    String.raw`(?:\[|(?:"[^\n"]*"|'[^\n']*'|#?[\p{ID_Continue}$\\.]+)${COMMENT}[(<])`,
  "mu",
);

const MARK = "/* compiled by async-context-polyfill */";

/** The first position after the byte order mark, the shebang and the directives. */
function startOfCode(code: string, program: Program): number {
  return directivesOf(program.body).at(-1)?.end ?? /^\uFEFF?(?:#!.*(?:\r\n|[^])?)?/.exec(code)![0].length;
}

/** The statement that gives the file its runtime. One that may run where it cannot load another gets a copy. */
function loadRuntime(editor: Editor, program: Program, top: Scope, runtime: string): string {
  const specifier = JSON.stringify(runtime);
  if (isModule(program)) return `import * as ${editor.runtime} from ${specifier};`;
  const canRequire = !top.suspensions && isCommonJs(editor.code, program, top.hoisted);
  return `var ${editor.runtime}=${canRequire ? `require(${specifier})` : inlineRuntime()};`;
}

/** The edits that compile one file, or nothing if it stays as it is. `runtime` is the specifier to import. */
export function transform(
  code: string,
  path: string,
  { errors }: Settings,
  runtime = RUNTIME_SPECIFIER,
): Editor | undefined {
  if (!CANDIDATE.test(code)) return;
  const parsed = parse(code, path);
  const { program } = parsed;
  const start = startOfCode(code, program);
  if (code.startsWith(MARK, start)) return;

  const editor = new Editor(code, errors);
  const top = visit(editor, parsed, isModule(program) || /\.m[jt]s$/.test(path));
  if (!editor.usesRuntime && !editor.text.hasChanged()) return;

  let prologue = editor.usesRuntime ? loadRuntime(editor, program, top, runtime) : "";
  if (top.suspensions) {
    prologue += `const ${editor.activation}=${editor.helper("enterModule")}();`;
    editor.text.appendLeft(program.body.at(-1)!.end, `;${editor.open("leave")});`);
  }
  const separator = directivesOf(program.body).length && code[start - 1] != ";" ? ";" : "";
  editor.text.appendLeft(start, separator + MARK + prologue);
  return editor;
}
