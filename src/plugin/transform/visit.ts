import type { ForOfStatement, Node, Program } from "oxc-parser";
import type { Editor } from "./editor.js";
import { compileAwait, compileCall, compileImport, compileNew, compileResult, compileYield } from "./expressions.js";
import { compileFunction } from "./functions.js";
import { boundNames, createScope, type FunctionNode, ownerOfThis, statementsOf, strictDirectives } from "./scope.js";
import { compileFor, compileForOf, compileTry, compileUsing, disposeAfter } from "./statements.js";
import { guard, needsGuard, resourcesOf } from "./statements.js";
import { type Path, walk } from "./walk.js";

const isFunction = (node: Node): node is FunctionNode =>
  node.type == "FunctionDeclaration" || node.type == "FunctionExpression" || node.type == "ArrowFunctionExpression";

/** Whether the node ends in a semicolon that may be left out. */
function takesSemicolon({ node, parent }: Path): boolean {
  switch (node.type) {
    case "VariableDeclaration":
      return !parent!.node.type.startsWith("For") || (parent!.node as ForOfStatement).body == node;
    case "ExpressionStatement":
    case "ReturnStatement":
    case "ThrowStatement":
    case "PropertyDefinition":
    case "AccessorProperty":
    case "ExportDefaultDeclaration":
      return true;
    default:
      return false;
  }
}

/** Compiles every function in the program. Returns whether its top level suspends. */
export function visit(editor: Editor, program: Program, isModule: boolean): boolean {
  let scope = createScope(undefined, { strict: isModule || strictDirectives(program.body).length > 0 });
  let classDepth = 0;
  let generators = 0;
  /** The blocks and loops whose `using` declarations are compiled. */
  const disposing = new Set<Node>();

  function enter({ node }: Path): number {
    const before = scope.suspensions;
    if (isFunction(node)) {
      if (node.type == "FunctionDeclaration" && node.id) scope.hoisted.push(node.id.name);
      const inStrictCode = scope.strict || classDepth > 0;
      const strict = inStrictCode || strictDirectives(statementsOf(node)).length > 0;
      const arrow = node.type == "ArrowFunctionExpression";
      scope = createScope(scope, { async: node.async, generator: node.generator, arrow, inStrictCode, strict });
      if (node.generator) generators++;
    } else if (node.type == "ClassBody") classDepth++;
    return before;
  }

  function compile(path: Path): void {
    const { node, parent } = path;
    switch (node.type) {
      case "Identifier":
        if (generators && (node.name == "arguments" || node.name == "eval")) ownerOfThis(scope).usesArguments = true;
        return;
      case "Super":
        ownerOfThis(scope).usesSuper = true;
        return;
      case "ClassBody":
        classDepth--;
        return;
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        compileFunction(editor, scope, path as Path<FunctionNode>);
        if (node.generator) generators--;
        scope = scope.parent!;
        return;
      case "AwaitExpression":
        return compileAwait(editor, scope, node);
      case "YieldExpression":
        return compileYield(editor, scope, node);
      case "ReturnStatement":
        if (node.argument) compileResult(editor, scope, node.argument);
        return;
      case "ImportExpression":
        return compileImport(editor, node);
      case "NewExpression":
        return compileNew(editor, node);
      case "CallExpression":
        return compileCall(editor, node);
      case "VariableDeclaration":
        if (node.kind == "var") {
          if (!scope.async && !scope.generator) return;
          for (const { id } of node.declarations) scope.hoisted.push(...boundNames(id));
        } else if (node.kind.endsWith("using")) {
          if (!disposing.has(parent!.node) && !resourcesOf(scope, parent!.node).length) return;
          disposing.add(parent!.node);
          compileUsing(editor, scope, node);
        }
        return;
      case "BlockStatement":
        if (disposing.has(node) && !isFunction(parent!.node)) disposeAfter(editor, node, resourcesOf(scope, node));
        return;
      case "TryStatement":
        if (scope.suspensions > path.suspensionsBefore) compileTry(editor, node);
        return;
      case "ForStatement":
        return compileFor(editor, scope, path);
      case "ForOfStatement":
        return compileForOf(editor, scope, path as Path<ForOfStatement>);
    }
  }

  function exit(path: Path): void {
    compile(path);
    // After `yield` or `x++`, a line break ended the statement. After the parenthesis that now follows, it would not.
    if (editor.lastExpressionEnd == path.node.end && takesSemicolon(path)) {
      editor.text.appendLeft(path.node.end, ";");
      editor.lastExpressionEnd = -1;
    }
    if (scope.suspensions > path.suspensionsBefore && needsGuard(path)) guard(editor, path.node);
  }

  walk(program, enter, exit);
  return scope.suspensions > 0;
}
