/** Holds the script tags to the oldest browsers that docs/engines.md names. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, it } from "node:test";
import { createContext, runInContext } from "node:vm";
import { transformSync } from "esbuild";
import ts from "typescript";
import { SCRIPTS } from "../../scripts/entries.mjs";
import { ROOT } from "../support/bundle.js";

const FLOOR = { chrome: "93", firefox: "92", safari: "15.4" };
const FLOOR_IN_WORDS = /Chrome 93, Firefox 92,? (and )?Safari 15\.4/;

/** APIs that are newer than the floor, in alphabetical order. List one only if the code works where it is absent. */
const USED_WHERE_PRESENT = [];

const compat = createRequire(import.meta.url)("@mdn/browser-compat-data");
const read = (file) => readFileSync(join(ROOT, file), "utf8");

function isNewerThanFloor({ __compat: { support } }) {
  return Object.entries(FLOOR).some(([browser, oldest]) => {
    const { version_added: added } = [support[browser]].flat()[0];
    return !(parseFloat(String(added).replace("≤", "")) <= parseFloat(oldest));
  });
}

/** MDN's entry for a global or a member that TypeScript's standard library declares. */
function featureOf(symbol) {
  const declaration = symbol?.valueDeclaration;
  if (!declaration?.getSourceFile().hasNoDefaultLib) return;
  // A member of `Promise` is declared in an interface, of `Reflect` in a namespace, and of `AbortSignal` in a variable.
  const owner = ts.findAncestor(declaration.parent, (node) => node.name);
  const type = owner?.name.text.replace(/^Readonly|Constructor$/g, "");
  const { builtins } = compat.javascript;
  const members = type ? (builtins[type] ?? compat.api[type]) : { ...builtins, ...compat.api, ...compat.api.Window };
  const data = members?.[`${symbol.name}_static`] ?? members?.[symbol.name];
  return data?.__compat && { name: type ? `${type}.${symbol.name}` : symbol.name, data };
}

/** The built-ins and web APIs that the code of `files`, and of all that they import, names outside its types. */
function featuresUsedBy(files) {
  const { options } = ts.convertCompilerOptionsFromJson(JSON.parse(read("tsconfig.json")).compilerOptions, ROOT);
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();
  const features = new Map();
  function visit(node) {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    const symbol = ts.isBindingElement(node)
      ? checker.getTypeAtLocation(node.parent).getProperty((node.propertyName ?? node.name).getText())
      : ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const feature = symbol && featureOf(symbol);
    if (feature) features.set(feature.name, feature.data);
    ts.forEachChild(node, visit);
  }
  for (const file of program.getSourceFiles()) if (!file.isDeclarationFile) visit(file);
  return features;
}

describe("the oldest browsers", () => {
  it("are named in the docs", () => assert.match(read("docs/engines.md"), FLOOR_IN_WORDS));

  it("have every API that the tags call", () => {
    const features = featuresUsedBy(Object.values(SCRIPTS).map((file) => join(ROOT, file)));
    for (const name of ["Object.hasOwn", "Reflect.apply", "WeakMap"]) assert.ok(features.has(name), name);
    const tooNew = [...features].filter(([, data]) => isNewerThanFloor(data)).map(([name]) => name);
    assert.deepEqual(tooNew.sort(), USED_WHERE_PRESENT);
  });

  for (const script of Object.keys(SCRIPTS)) {
    const code = read(`dist/${script}`);

    it(`can parse ${script}, so that esbuild has nothing to rewrite for them`, () => {
      const target = Object.entries(FLOOR).map(([browser, version]) => browser + version);
      const compiledFor = (target) => transformSync(code, { target }).code.split("\n");
      assert.deepEqual(compiledFor(target), compiledFor("esnext"));
    });

    it(`are named by ${script} in an older one, in which it changes nothing`, () => {
      const realm = createContext();
      const describeRealm = `[globalThis, Promise, Promise.prototype, Function.prototype, Object.prototype]
        .flatMap((object) => Reflect.ownKeys(object).map((key) => Object.getOwnPropertyDescriptor(object, key)))
        .flatMap(({ value, get }) => [value, get])`;
      const before = runInContext(`delete Object.hasOwn; delete Array.prototype.at; ${describeRealm}`, realm);
      assert.throws(() => runInContext(code, realm), FLOOR_IN_WORDS);
      const after = runInContext(describeRealm, realm);
      assert.ok(after.length == before.length && after.every((value, index) => Object.is(value, before[index])));
    });
  }
});
