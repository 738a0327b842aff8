import type { ForOfStatement, Node, Span, TryStatement, VariableDeclaration } from "oxc-parser";
import type { Editor } from "./editor.js";
import type { Scope } from "./scope.js";
import type { Path } from "./walk.js";

/** A rejection, `throw()` or `return()` skips the `resume` around its suspension. This one is not skipped. */
export function guard(editor: Editor, statement: Span): void {
  editor.wrap(statement, "{try{", `}finally{${editor.resume}}}`);
}

/** Whether a `catch`, a `finally` or an iterator's `return` runs next when this node ends abruptly. */
export function needsGuard({ node, parent }: Path): boolean {
  const outer = parent?.node;
  switch (outer?.type) {
    case "TryStatement":
      return node == outer.block;
    case "ForOfStatement":
      return node == outer.body && !outer.await;
    default:
      return false;
  }
}

/** A loop must stay directly behind its labels. */
function withLabels(path: Path): Span {
  while (path.parent?.node.type == "LabeledStatement") path = path.parent;
  return path.node;
}

const isUsing = (node: Node | null): node is VariableDeclaration =>
  node?.type == "VariableDeclaration" && node.kind.endsWith("using");

/** The `using` declarations of a block or loop head, if they are to be compiled. */
export function resourcesOf(scope: Scope, owner: Node): VariableDeclaration[] {
  let declarations: (Node | null)[] = [];
  if (owner.type == "BlockStatement") declarations = owner.body;
  else if (owner.type == "ForStatement") declarations = [owner.init];
  else if (owner.type == "ForOfStatement") declarations = [owner.left];
  const found = declarations.filter(isUsing);
  return scope.async || scope.generator || found.some(({ kind }) => kind == "await using") ? found : [];
}

const openUse = (editor: Editor, { kind }: VariableDeclaration): string =>
  `${editor.helper("use")}(${editor.prefix}r,${kind == "await using"},`;

export function compileUsing(editor: Editor, scope: Scope, node: VariableDeclaration): void {
  scope.suspensions++;
  editor.text.update(node.start, node.declarations[0]!.start, "const ");
  for (const { init } of node.declarations) if (init) editor.pass(init, openUse(editor, node));
}

/** The text before and after the statements in which `declarations` are in force. */
export function disposal(editor: Editor, declarations: VariableDeclaration[]): [string, string] {
  if (!declarations.length) return ["", ""];
  const [resources, error] = [editor.prefix + "r", editor.prefix + "e"];
  const fail = `catch(${error}){${editor.helper("fail")}(${resources},${error})}`;
  const step = `${editor.helper("dispose")}(${resources})`;
  const steps = declarations.some(({ kind }) => kind == "await using")
    ? `while(${step})try{await ${editor.open("suspend")},${resources}.pending)}${fail}finally{${editor.resume}}`
    : step;
  return [`const ${resources}=${editor.helper("resources")}();try{`, `}${fail}finally{${editor.resume}${steps}}`];
}

export function disposeAfter(editor: Editor, statement: Span, declarations: VariableDeclaration[], first = ""): void {
  if (!declarations.length) return;
  const [before, after] = disposal(editor, declarations);
  editor.wrap(statement, `{${before}${first}`, `${after}}`);
}

/** For a statement that can suspend: if that is in its `catch` clause, `finally` is next. */
export function compileTry(editor: Editor, { handler, finalizer }: TryStatement): void {
  if (handler && finalizer) editor.wrap(finalizer, `{${editor.resume}`, "}");
}

export function compileFor(editor: Editor, scope: Scope, path: Path): void {
  disposeAfter(editor, withLabels(path), resourcesOf(scope, path.node));
}

export function compileForOf(editor: Editor, scope: Scope, path: Path<ForOfStatement>): void {
  const { left, right, body } = path.node;
  const target = left.type == "VariableDeclaration" ? left.declarations[0]!.id : left;
  for (const declaration of resourcesOf(scope, path.node)) {
    disposeAfter(editor, body, [declaration], `${openUse(editor, declaration)}${(target as { name: string }).name});`);
  }
  if (!path.node.await) return;

  scope.suspensions++;
  editor.pass(right, editor.open("iterate") + ",");
  if (target.type == "Identifier") editor.wrap(body, `{${editor.resume}`, "}");
  else {
    // A pattern can run code, so it moves behind the `resume`.
    const value = editor.prefix + "v";
    const [open, close] = target == left ? "()" : ["", ""];
    editor.wrap(left, `{${editor.resume}${open}`, `=${value}${close};`);
    editor.text.appendLeft(left.start, `const ${value} `).move(left.start, left.end, body.start);
    editor.text.appendLeft(body.end, "}");
  }
  guard(editor, withLabels(path));
}
