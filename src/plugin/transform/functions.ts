import type { Function as PlainFunction, FunctionBody, Node } from "oxc-parser";
import type { Editor } from "./editor.js";
import { compileResult } from "./expressions.js";
import { directivesOf, type FunctionNode, type Scope, statementsOf, strictDirectives } from "./scope.js";
import { disposal, resourcesOf } from "./statements.js";
import type { Path } from "./walk.js";

/**
 * The body moves into a `try` block, where a function may not share its name with a `var` or another function.
 * Such a function is declared under a new name. Returns the statements that bind the old one.
 */
function renameClashes(editor: Editor, scope: Scope, body: FunctionBody): string {
  const counts = new Map<string, number>();
  for (const name of scope.hoisted) counts.set(name, (counts.get(name) ?? 0) + 1);
  let bindings = "";
  for (const node of body.body) {
    if (node.type != "FunctionDeclaration" || counts.get(node.id!.name)! < 2) continue;
    const { name, start, end } = node.id!;
    const alias = `${editor.prefix}f${start}`;
    editor.text.update(start, end, alias, { storeName: true });
    bindings += `var ${name}=${editor.helper("named")}(${alias},"${name}");`;
  }
  return bindings;
}

function wrapBody(editor: Editor, scope: Scope, body: FunctionBody, prologue: string): void {
  const [acquire, release] = disposal(editor, resourcesOf(scope, body as Node));
  const start = directivesOf(body.body).at(-1)?.end ?? body.start + 1;
  editor.text.appendLeft(start, `;${prologue}try{${acquire}${renameClashes(editor, scope, body)}`);
  editor.text.prependRight(body.end - 1, `${release}}finally{${editor.open("leave")})}`);
}

const parametersOf = ({ params }: PlainFunction): Node[] =>
  params.filter((node) => !(node.type == "Identifier" && node.name == "this"));

const openingParenthesis = (editor: Editor, node: PlainFunction): number =>
  editor.find("(", node.typeParameters?.end ?? node.id?.end ?? node.start);

/**
 * Adds `...{ activation = create() }`. A rest parameter takes no argument's place and is not counted in `length`,
 * and the default always applies, because an array has no such property.
 */
function captureInParameters(editor: Editor, node: PlainFunction): void {
  const capture = `${editor.activation}=${editor.helper("create")}()`;
  const last = node.params.at(-1);
  if (last?.type == "RestElement") {
    const value = `${editor.helper("rest")}(arguments,${parametersOf(node).length - 1})`;
    editor.wrap(last.argument, `{${editor.prefix}rest:`, `=${value},${capture}}`);
  } else if (last) {
    const next = editor.find(",)", last.end);
    editor.text.appendLeft(editor.find(")", next), `${editor.code[next] == "," ? "" : ","}...{${capture}}`);
  } else {
    editor.text.appendLeft(openingParenthesis(editor, node) + 1, `...{${capture}}`);
  }
  // The directive is not allowed beside such a parameter.
  for (const { start, end } of strictDirectives(statementsOf(node))) editor.text.update(start, end, ";");
}

/** In sloppy code, a parameter that is not a plain name would change the meaning of these. */
function needsPlainParameters(scope: Scope, node: PlainFunction): boolean {
  const names = parametersOf(node).map((parameter) => parameter.type == "Identifier" && parameter.name);
  if (scope.inStrictCode || scope.usesSuper || names.includes(false)) return false;
  return scope.strict || (scope.usesArguments && names.length > 0) || new Set(names).size < names.length;
}

/** Turns the generator into a plain function that captures the context and then calls the generator. */
function captureInWrapper(editor: Editor, scope: Scope, { node, parent }: Path<PlainFunction>): void {
  const owner = parent!.node;
  const head = owner.type == "Property" && owner.method ? owner : node;
  const star = editor.find("*", head.start);
  editor.text.update(head.start, star + 1, head == node ? "function " : " ");
  const placeholders = parametersOf(node).map((_, index) => `${editor.prefix}p${index}`);
  const capture = `${scope.strict ? '"use strict";' : ""}const ${editor.activation}=${editor.helper("create")}();`;
  editor.wrap(
    { start: openingParenthesis(editor, node), end: node.end },
    `(${placeholders}){${capture}return ${node.async ? "async " : ""}function*`,
    ".apply(this,arguments)}",
  );
}

export function compileFunction(editor: Editor, scope: Scope, path: Path<FunctionNode>): void {
  const { node } = path;
  const { body } = node;
  if (!body) return;
  const enter = () => `const ${editor.activation}=${editor.helper("enter")}();`;

  if (body.type != "BlockStatement") {
    compileResult(editor, scope, body);
    if (scope.suspensions) editor.wrap(body, `{${enter()}try{return `, `}finally{${editor.open("leave")})}}`);
  } else if (node.type != "ArrowFunctionExpression" && node.generator) {
    if (!body.body.length) return;
    wrapBody(editor, scope, body, `${editor.open("start")});`);
    if (needsPlainParameters(scope, node)) captureInWrapper(editor, scope, path as Path<PlainFunction>);
    else captureInParameters(editor, node);
  } else if (scope.suspensions) {
    wrapBody(editor, scope, body, enter());
  }
}
