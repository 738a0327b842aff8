import type { AwaitExpression, CallExpression, NewExpression } from "oxc-parser";
import type { Node, YieldExpression } from "oxc-parser";
import type { Editor } from "./editor.js";
import type { Scope } from "./scope.js";

const isName = (node: Node, name: string): boolean => node.type == "Identifier" && node.name == name;

/** False where the syntax alone shows that the value has no `then`, so that the runtime need not look. */
export function mayBeThenable(node: Node): boolean {
  switch (node.type) {
    case "Literal":
    case "TemplateLiteral":
    case "UnaryExpression":
    case "BinaryExpression":
    case "UpdateExpression":
    case "ArrayExpression":
    case "ArrowFunctionExpression":
    case "AwaitExpression":
      return false;
    case "ParenthesizedExpression":
      return mayBeThenable(node.expression);
    case "ObjectExpression":
      return node.properties.some(
        (p) =>
          p.type != "Property" || p.computed || p.key.type != "Identifier" || /^(then|__proto__)$/.test(p.key.name),
      );
    default:
      return true;
  }
}

export function compileAwait(editor: Editor, scope: Scope, node: AwaitExpression): void {
  scope.suspensions++;
  editor.pass(node.argument, editor.open("suspend") + ",");
  editor.pass(node, editor.open("resume") + ",");
}

/** An operand that the engine takes out of a generator: an async one awaits it first. */
function handOver(editor: Editor, scope: Scope, operand: Node): void {
  if (scope.async && mayBeThenable(operand))
    editor.pass(operand, editor.helper("awaited") + "(", `,${editor.activation})`);
  if (scope.async) editor.pass(operand, editor.open("yielded") + ",");
  editor.pass(operand, editor.open("pause") + ",");
}

export function compileYield(editor: Editor, scope: Scope, node: YieldExpression): void {
  scope.suspensions++;
  const nothing = scope.async ? `,${editor.open("yielded")})` : "";
  if (!node.argument) editor.text.appendLeft(node.end, ` ${editor.open("pause")}${nothing})`);
  else if (node.delegate) editor.pass(node.argument, editor.open(scope.async ? "iterate" : "delegate") + ",");
  else handOver(editor, scope, node.argument);
  editor.pass(node, editor.open("resume") + ",");
}

/** The operand of `return`, or the expression that is an arrow's body. */
export function compileResult(editor: Editor, scope: Scope, result: Node): void {
  if (!scope.async) return;
  if (scope.generator) {
    scope.suspensions++;
    handOver(editor, scope, result);
  } else if (mayBeThenable(result)) {
    scope.usesRuntime = true;
    editor.pass(result, editor.helper("settle") + "(", `,${editor.activation})`);
  }
}

/** For a use of `Promise` or `Array.fromAsync` that hands a thenable to the engine. */
export function compileBuiltIn(editor: Editor, scope: Scope, node: CallExpression | NewExpression): void {
  // Anything else may be used as text, a class too, and has no syntax that shows it to be compiled.
  if (!(scope.async || scope.generator) || scope.classDepth) return;
  const { callee } = node;
  const [first] = node.arguments;
  const argument = first?.type == "SpreadElement" ? undefined : first;
  const calls = (object: string, method: string) =>
    node.type == "CallExpression" &&
    callee.type == "MemberExpression" &&
    !(callee.computed || callee.optional || node.optional) &&
    isName(callee.object, object) &&
    isName(callee.property, method);

  if (node.type == "NewExpression" && isName(callee, "Promise") && argument) {
    editor.pass(argument, editor.helper("executor") + "(Promise,");
  } else if (calls("Promise", "withResolvers")) {
    editor.pass(node, editor.helper("resolvers") + "(Promise,");
  } else if (calls("Promise", "resolve") && argument && mayBeThenable(argument)) {
    editor.pass(argument, editor.helper("resolution") + "(Promise,");
  } else if (calls("Array", "fromAsync") && first) {
    editor.wrap({ start: first.start, end: node.arguments.at(-1)!.end }, `...${editor.helper("fromAsync")}(`, ")");
  } else return;
  scope.usesRuntime = true;
}
