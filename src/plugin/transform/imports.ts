/** Bundlers turn `import()` into a promise chain, which would evaluate the module in the importer's context. */
import type { ImportExpression, Node } from "oxc-parser";
import type { Editor } from "./editor.js";
import { isFunction } from "./scope.js";
import { shadowsGlobalThis } from "./shadowing.js";
import type { Path } from "./walk.js";

/**
 * Calls its next argument in the empty context. It needs no runtime, so that the function around it still works as text,
 * and it begins with a word, because a parenthesis would continue the line before.
 */
const DETACH =
  "globalThis.Reflect.apply((f,...p)=>{" +
  'const s=globalThis[globalThis.Symbol.for("async-context-polyfill")]?.store;' +
  "return s?s.run([],f,void 0,p):f(...p)},void 0,[";

/** A piece of an argument, and the text around it that converts it when the source would have. */
interface Part {
  node: Node;
  before: string;
  after: string;
}

/** What a bundler replaces with a constant. */
const BUILD_CONSTANT = /^(?:process\.env|import\.meta)(?:\.[\w$]+)+$/;

function isString(node: Node): boolean {
  if (node.type == "BinaryExpression") return node.operator == "+" && (isString(node.right) || isString(node.left));
  return node.type == "TemplateLiteral" || (node.type == "Literal" && typeof node.value == "string");
}

/** The parts of an argument that are not constant. The rest is what bundlers read, and has to stay in the call. */
function partsOf(code: string, node: Node, before = "(", after = ")"): Part[] {
  const whole = [{ node, before, after }];
  const isConstant = (child: Node) => !partsOf(code, child).length;
  switch (node.type) {
    case "Literal":
      return [];
    case "MemberExpression":
      return BUILD_CONSTANT.test(code.slice(node.start, node.end)) ? [] : whole;
    case "ParenthesizedExpression":
    case "TSAsExpression":
      return partsOf(code, node.expression, before, after);
    case "TemplateLiteral":
      return node.expressions.flatMap((child) => partsOf(code, child, "`${", "}`"));
    case "BinaryExpression":
      if (isString(node)) return [node.left, node.right].flatMap((child) => partsOf(code, child, '""+(', ")"));
      return isConstant(node.left) && isConstant(node.right) ? [] : whole;
    case "ConditionalExpression":
      return isConstant(node.consequent) && isConstant(node.alternate) ? partsOf(code, node.test) : whole;
    case "ObjectExpression":
      return node.properties.every((p) => p.type == "Property" && !p.computed && isConstant(p.value)) ? [] : whole;
    default:
      return whole;
  }
}

function isInTry(path: Path): boolean {
  for (; path.parent && !isFunction(path.node); path = path.parent) {
    if (path.parent.node.type == "TryStatement" && path.parent.node.block == path.node) return true;
  }
  return false;
}

/** Whether `.catch(handler)` or `.then(_, handler)` follows, maybe after other calls of `then`. */
function isCaught({ node, parent: member }: Path): boolean {
  const call = member?.parent;
  if (member?.node.type != "MemberExpression" || member.node.object != node) return false;
  if (call?.node.type != "CallExpression" || call.node.callee != member.node) return false;
  const { name } = member.node.property as { name?: string };
  return name == "catch" || (name == "then" && (call.node.arguments.length > 1 || isCaught(call)));
}

/** ``import(`./${f()}.js`)`` becomes ``detach((p0) => import(`./${p0}.js`), f())``: `f` still runs in the caller's context. */
export function compileImport(editor: Editor, path: Path<ImportExpression>): void {
  const { node } = path;
  let parts = [node.source, node.options].flatMap((argument) => (argument ? partsOf(editor.code, argument) : []));
  // A name may be a constant that the bundler knows. Reading it later makes no difference unless other code runs.
  if (parts.every((part) => part.node.type == "Identifier")) parts = [];
  const names = parts.map((_, index) => `${editor.prefix}p${index}`);

  // Bundlers let a module be missing where its importer is prepared for that.
  const inTry = isInTry(path);
  if (inTry || isCaught(path))
    editor.optionalImports.push(editor.code.slice(node.source.start + 1, node.source.end - 1));
  const error = editor.prefix + "e";
  const [open, close] = inTry ? ["{try{return ", `}catch(${error}){throw ${error}}}`] : ["", ""];

  // Where the name `globalThis` may mean something else, the runtime does the same work.
  const isShadowed = editor.code.includes("globalThis") && shadowsGlobalThis(path);
  const detach = isShadowed ? `${editor.helper("detach")}(...[` : DETACH;
  const opening = `${detach}(${names})=>${open}`;
  if (!parts.length) return editor.pass(node, opening, `${close}])`);

  const gaps = [...parts, undefined].map((part, index) => ({
    start: parts[index - 1]?.node.end ?? node.start,
    end: part?.node.start ?? node.end,
  }));
  const call = gaps.map(({ start, end }, index) => editor.code.slice(start, end) + (names[index] ?? "")).join("");
  gaps.forEach(({ start, end }, index) => {
    const [previous, next] = [parts[index - 1], parts[index]];
    editor.text.update(start, end, (previous?.after ?? opening + call + close) + (next ? `,${next.before}` : "])"));
  });
}
