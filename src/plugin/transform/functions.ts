import type { Function as PlainFunction, FunctionBody, Node, Program } from "oxc-parser";
import { arrangeDeclarations } from "./declarations.js";
import type { Editor } from "./editor.js";
import { compileResult } from "./expressions.js";
import { explainingFailure } from "./opt-out.js";
import { deferredResults } from "./returns.js";
import { directivesOf, type FunctionNode, type Scope, statementsOf, strictDirectives } from "./scope.js";
import { disposal, resourcesOf } from "./statements.js";
import type { Path } from "./walk.js";

/** The statement that declares the activation, and gives it the current context. */
const capture = (editor: Editor, helper: "enter" | "create"): string =>
  explainingFailure(editor, `var ${editor.activation}=${editor.helper(helper)}()`);

/** The clauses that end the `try` around a function's body. */
function closing(editor: Editor, scope: Scope): string {
  const error = editor.prefix + "e";
  const report = editor.reportsErrors && scope.async ? `catch(${error}){throw ${editor.open("thrown")},${error})}` : "";
  return `${report}finally{${editor.open("leave")})}`;
}

function wrapBody(editor: Editor, scope: Scope, body: FunctionBody, prologue: string): void {
  const [acquire, release] = disposal(editor, resourcesOf(scope, body as Node));
  const [label, handOver] = deferredResults(editor, scope);
  const [start, first] = arrangeDeclarations(editor, scope, body);
  editor.text.prependRight(body.end - 1, `${release}${handOver}}${closing(editor, scope)}`);
  editor.text.prependRight(start, `;${prologue}try{${label}${acquire}${first}`);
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
  const property = `${editor.activation}=(()=>{${explainingFailure(editor, `return ${editor.helper("create")}()`)}})()`;
  const last = node.params.at(-1);
  if (last?.type == "RestElement") {
    const value = `${editor.helper("rest")}(arguments,${parametersOf(node).length - 1})`;
    editor.wrap(last.argument, `{${property},${editor.prefix}rest:`, `=${value}}`);
  } else if (last) {
    const next = editor.find(",)", last.end);
    editor.text.appendLeft(editor.find(")", next), `${editor.code[next] == "," ? "" : ","}...{${property}}`);
  } else {
    editor.text.appendLeft(openingParenthesis(editor, node) + 1, `...{${property}}`);
  }
  // The directive is not allowed beside such a parameter.
  for (const { start, end } of strictDirectives(statementsOf(node))) editor.text.update(start, end, ";");
}

/** In sloppy code, a parameter that is not a plain name would change the meaning of these. */
function needsPlainParameters(scope: Scope, node: PlainFunction): boolean {
  const names = parametersOf(node).map((parameter) => parameter.type == "Identifier" && parameter.name);
  if (scope.inStrictCode || names.includes(false)) return false;
  return (
    scope.strict || scope.usesCallee || (scope.usesArguments && names.length > 0) || new Set(names).size < names.length
  );
}

/** Turns the generator into a plain function that captures the context and then calls the generator. */
function captureInWrapper(editor: Editor, scope: Scope, { node, parent }: Path<PlainFunction>): void {
  const owner = parent!.node;
  const head = owner.type == "Property" && owner.method ? owner : node;
  const star = editor.find("*", head.start);
  editor.text.update(head.start, star + 1, head == node ? "function " : " ");
  const placeholders = parametersOf(node).map((_, index) => `${editor.prefix}p${index}`);
  const prologue = (scope.strict ? '"use strict";' : "") + capture(editor, "create");
  editor.wrap(
    { start: openingParenthesis(editor, node), end: node.end },
    `(${placeholders}){${prologue}return ${node.async ? "async " : ""}function*`,
    ".apply(this,arguments)}",
  );
}

/** Next.js refuses `arguments` in a server function, and a rest parameter is compiled to a use of it. */
function isServerFunctionWithRest(path: Path<PlainFunction>): boolean {
  const { node } = path;
  if (!node.async || node.params.at(-1)?.type != "RestElement") return false;
  let top: Path = path;
  while (top.parent) top = top.parent;
  const directives = [statementsOf(node), (top.node as Program).body].flatMap(directivesOf);
  return directives.some(({ directive }) => /^use (?:server|cache)\b/.test(directive));
}

function compileGenerator(editor: Editor, scope: Scope, path: Path<PlainFunction>, body: FunctionBody): void {
  const isPlain = needsPlainParameters(scope, path.node);
  // A wrapper would change `super` and `arguments.callee`. What cannot capture its call takes the context of its first step.
  if ((isPlain && (scope.usesSuper || scope.usesCallee)) || isServerFunctionWithRest(path)) {
    return wrapBody(editor, scope, body, capture(editor, "enter"));
  }
  wrapBody(editor, scope, body, `${editor.open("start")});`);
  if (isPlain) captureInWrapper(editor, scope, path);
  else captureInParameters(editor, path.node);
}

export function compileFunction(editor: Editor, scope: Scope, path: Path<FunctionNode>): void {
  const { node } = path;
  const { body } = node;
  if (!body) return;
  const needsTry = scope.suspensions > 0 || (editor.reportsErrors && scope.async);

  if (body.type != "BlockStatement") {
    compileResult(editor, scope, body);
    if (needsTry) {
      editor.wrap(body, `{${capture(editor, "enter")}try{return `, `}${closing(editor, scope)}}`);
    } else if (scope.usesRuntime) editor.wrap(body, `{${capture(editor, "enter")}return `, "}");
  } else if (node.type != "ArrowFunctionExpression" && node.generator) {
    if (body.body.length) compileGenerator(editor, scope, path as Path<PlainFunction>, body);
  } else if (needsTry || scope.results.length) {
    wrapBody(editor, scope, body, capture(editor, "enter"));
  } else if (scope.usesRuntime) {
    editor.text.appendLeft(directivesOf(body.body).at(-1)?.end ?? body.start + 1, `;${capture(editor, "enter")}`);
  }
}
