import type MagicString from "magic-string";
import type { Node, Span } from "oxc-parser";
import { peer } from "../peers.js";
import type * as runtime from "../runtime/index.js";

/** A prefix that starts no name in `code`, however the name is spelled. */
export function unusedPrefix(code: string): string {
  const plain = code.replace(/\\u(?:00([\da-f]{2})|\{0*([\da-f]{2})\})/gi, (_, short?: string, braced?: string) =>
    String.fromCharCode(parseInt((short ?? braced)!, 16)),
  );
  const taken = new Set(Array.from(plain.matchAll(/_ac(\d*)_/g), (match) => match[1]));
  let suffix = "";
  for (let n = 1; taken.has(suffix); n++) suffix = `${n}`;
  return `_ac${suffix}_`;
}

/**
 * The edits to one file. A node is edited after its children, and each edit goes outside the earlier ones.
 * No edit adds a line.
 */
export class Editor {
  readonly text: MagicString;
  readonly prefix: string;
  /** The name of the runtime's namespace. */
  readonly runtime: string;
  /** The name of the activation, the same in every function. */
  readonly activation: string;
  usesRuntime = false;
  /** The specifiers of the `import()`s whose failure the source handles. */
  readonly optionalImports: string[] = [];
  /** Where the last wrapped expression ends. */
  lastExpressionEnd = -1;

  constructor(
    readonly code: string,
    /** The plugin's option `errors`. */
    readonly reportsErrors = false,
  ) {
    this.text = new (peer("magic-string").default)(code);
    this.prefix = unusedPrefix(code);
    this.runtime = this.prefix + "rt";
    this.activation = this.prefix + "a";
  }

  helper(name: keyof typeof runtime): string {
    this.usesRuntime = true;
    return `${this.runtime}.${name}`;
  }

  /** The start of a call that takes the activation first. */
  open(name: keyof typeof runtime): string {
    return `${this.helper(name)}(${this.activation}`;
  }

  get resume(): string {
    return `${this.open("resume")});`;
  }

  wrap({ start, end }: Span, before: string, after: string): void {
    this.text.prependRight(start, before).appendLeft(end, after);
  }

  /** Makes `node` the last argument of `call`, which is open. The space keeps it apart from a keyword before it. */
  pass(node: Node, call: string, close = ")"): void {
    if (node.type == "SequenceExpression") this.wrap(node, "(", ")");
    this.wrap(node, " " + call, close);
    this.lastExpressionEnd = node.end;
  }

  /** The position of the first token from `index` on. */
  skip(index: number): number {
    const blank = /\s+|\/\/.*|\/\*[^]*?\*\//y;
    for (blank.lastIndex = index; blank.test(this.code);) index = blank.lastIndex;
    return index;
  }

  /** The position of the first of `characters` from `index` on, where only keywords, names and comments lie between. */
  find(characters: string, index: number): number {
    index = this.skip(index);
    while (index < this.code.length && !characters.includes(this.code[index]!)) index = this.skip(index + 1);
    return index;
  }
}
