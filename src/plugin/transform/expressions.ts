import type { AwaitExpression, CallExpression, ImportExpression, NewExpression } from "oxc-parser";
import type { Node, YieldExpression } from "oxc-parser";
import type { Editor } from "./editor.js";
import type { Scope } from "./scope.js";

const PRIMITIVES = new Set(["Literal", "TemplateLiteral", "UnaryExpression", "BinaryExpression", "UpdateExpression"]);

export function compileAwait(editor: Editor, scope: Scope, node: AwaitExpression): void {
  scope.suspensions++;
  editor.pass(node.argument, editor.open("suspend") + ",");
  editor.pass(node, editor.open("resume") + ",");
}

/** An operand that the engine takes out of a generator: an async one awaits it first. */
function handOver(editor: Editor, scope: Scope, operand: Node): void {
  if (scope.async && !PRIMITIVES.has(operand.type)) editor.pass(operand, editor.helper("awaited") + "(");
  editor.pass(operand, editor.open("pause") + ",");
}

export function compileYield(editor: Editor, scope: Scope, node: YieldExpression): void {
  scope.suspensions++;
  if (!node.argument) editor.text.appendLeft(node.end, ` ${editor.open("pause")})`);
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
  } else if (!PRIMITIVES.has(result.type) && result.type != "AwaitExpression") {
    editor.pass(result, editor.helper("settle") + "(");
  }
}

const isName = (node: Node, name: string): boolean => node.type == "Identifier" && node.name == name;

export function compileNew(editor: Editor, { callee, arguments: [run] }: NewExpression): void {
  if (run && run.type != "SpreadElement" && isName(callee, "Promise")) {
    editor.pass(run, editor.helper("executor") + "(Promise,");
  }
}

export function compileCall(editor: Editor, node: CallExpression): void {
  const { callee } = node;
  if (callee.type != "MemberExpression" || callee.computed || callee.optional || node.optional) return;
  const is = (object: string, property: string) => isName(callee.object, object) && isName(callee.property, property);
  const [first] = node.arguments;
  if (is("Promise", "withResolvers")) editor.pass(node, editor.helper("resolvers") + "(Promise,");
  else if (!first) return;
  else if (is("Array", "fromAsync")) {
    editor.wrap({ start: first.start, end: node.arguments.at(-1)!.end }, `...${editor.helper("fromAsync")}(`, ")");
  } else if (is("Promise", "resolve") && first.type != "SpreadElement" && !PRIMITIVES.has(first.type)) {
    editor.pass(first, editor.helper("resolution") + "(Promise,");
  }
}

/** The parts of an argument of `import()` that run code. The rest is what bundlers read, and has to stay in the call. */
function computedParts(node: Node): Node[] {
  switch (node.type) {
    case "Literal":
    case "Identifier":
      return [];
    case "ParenthesizedExpression":
    case "TSAsExpression":
      return computedParts(node.expression);
    case "TemplateLiteral":
      return node.expressions.flatMap(computedParts);
    case "BinaryExpression":
      return [node.left, node.right].flatMap(computedParts);
    case "ConditionalExpression": {
      const lazy = [node.consequent, node.alternate].flatMap(computedParts);
      return lazy.length ? [node] : computedParts(node.test);
    }
    case "ObjectExpression":
      return node.properties.every((p) => p.type == "Property" && !p.computed && !p.method && p.kind == "init")
        ? node.properties.flatMap((property) => computedParts((property as { value: Node }).value))
        : [node];
    default:
      return [node];
  }
}

/** ``import(`./${f()}.js`)`` becomes ``detach((p0) => import(`./${p0}.js`), f())``: `f` still runs in the caller's context. */
export function compileImport(editor: Editor, node: ImportExpression): void {
  const parts = [node.source, node.options].flatMap((argument) => (argument ? computedParts(argument) : []));
  const names = parts.map((_, index) => `${editor.prefix}p${index}`);
  const opening = `${editor.helper("detach")}((${names})=>`;
  if (!parts.length) return editor.pass(node, opening);

  const gaps = [...parts, undefined].map((part, index) => ({
    start: parts[index - 1]?.end ?? node.start,
    end: part?.start ?? node.end,
  }));
  const call = gaps.map(({ start, end }, index) => editor.code.slice(start, end) + (names[index] ?? "")).join("");
  gaps.forEach(({ start, end }, index) => {
    editor.text.update(start, end, index == 0 ? `${opening}${call},(` : index < parts.length ? "),(" : "))");
  });
}
