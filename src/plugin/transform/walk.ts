import type { Node } from "oxc-parser";
import { peer } from "../peers.js";

/** A node, and the way to it. */
export interface Path<Type extends Node = Node> {
  node: Type;
  parent: Path | undefined;
  /** How many suspensions the enclosing function had before this node; -1 until the node is entered. */
  suspensionsBefore: number;
}

/** Visits every node, with a stack of its own: generated code nests deeper than the call stack allows. */
export function walk(root: Node, enter: (path: Path) => number, exit: (path: Path) => void): void {
  const { visitorKeys } = peer("oxc-parser");
  const stack: Path[] = [{ node: root, parent: undefined, suspensionsBefore: -1 }];
  const push = (node: Node | null | undefined, parent: Path) => {
    if (node) stack.push({ node, parent, suspensionsBefore: -1 });
  };
  while (stack.length) {
    const path = stack[stack.length - 1]!;
    if (path.suspensionsBefore >= 0) {
      stack.pop();
      exit(path);
      continue;
    }
    path.suspensionsBefore = enter(path);
    const keys = visitorKeys[path.node.type] ?? [];
    for (let k = keys.length; k--;) {
      const child = (path.node as unknown as Record<string, Node | (Node | null)[] | null>)[keys[k]!];
      if (Array.isArray(child)) for (let i = child.length; i--;) push(child[i], path);
      else push(child, path);
    }
  }
}
