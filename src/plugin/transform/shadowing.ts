import type { Node } from "oxc-parser";
import { boundNames, isFunction } from "./scope.js";
import { type Path, walk } from "./walk.js";

/** The names that this node itself binds. */
function bindingsOf(node: Node): string[] {
  const { id, local, param } = node as { id?: Node; local?: Node; param?: Node };
  const isImport = node.type.startsWith("Import");
  const parameters = isFunction(node) ? (node.params as Node[]) : [];
  return [id, param, isImport ? local : undefined, ...parameters].flatMap((pattern) =>
    boundNames(pattern?.type == "TSParameterProperty" ? pattern.parameter : (pattern ?? null)),
  );
}

const answers = new WeakMap<Node, boolean>();

/** Whether the file that `path` is in declares something named `globalThis`, in any scope. */
export function shadowsGlobalThis(path: Path): boolean {
  while (path.parent) path = path.parent;
  const program = path.node;
  if (!answers.has(program)) {
    let isFound = false;
    walk(
      program,
      () => 0,
      ({ node }) => (isFound ||= bindingsOf(node).includes("globalThis")),
    );
    answers.set(program, isFound);
  }
  return answers.get(program)!;
}
