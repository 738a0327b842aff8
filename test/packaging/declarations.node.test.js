import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import ts from "typescript";
import { ENTRIES, MANIFEST, NAME, Project, RUNTIME_ENTRIES, UNTYPED } from "./support/project.js";

/** Each `@ts-expect-error` fails where a type has decayed to `any`. */
const USE = `
  const user: AsyncContext.Variable<string> = new AsyncContext.Variable<string>({ name: "user" });
  const snapshot: AsyncContext.Snapshot = new AsyncContext.Snapshot();
  export const name: string | undefined = user.get();
  export const sum: Promise<number> = user.run("a", async (a: number, b: number) => a + b, 1, 2);
  export const text: string = snapshot.run(() => "text");
  export const wrapped: (count: number) => string = AsyncContext.Snapshot.wrap((count: number) => count.toFixed());
  export const inferred = new AsyncContext.Variable<number>();
  // @ts-expect-error
  user.run(1, () => {});
  // @ts-expect-error
  user.run("a", (count: number) => count, "one");
  // @ts-expect-error
  export const certain: string = user.get();`;

const importsOf = (entries) =>
  entries
    .filter((entry) => !UNTYPED.includes(entry.replace(NAME, ".")))
    .map((entry, index) => `import * as entry${index} from "${entry}"; export { entry${index} };`)
    .join("\n");

const SOURCES = {
  named: `import { AsyncContext } from "${NAME}"; ${USE}`,
  global: `import "${NAME}"; ${USE}`,
  entries: importsOf(ENTRIES),
};

const NODE16 = { module: "node16", moduleResolution: "node16" };
const BUNDLER = { module: "esnext", moduleResolution: "bundler" };

/** Parsing the standard library and the peers' declarations is most of the work, so the programs share it. */
const parsed = new Map();

function hostFor(options) {
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (fileName, settings) => {
    const key = `${fileName} ${settings.impliedNodeFormat}`;
    if (!parsed.has(key)) parsed.set(key, getSourceFile(fileName, settings));
    return parsed.get(key);
  };
  return host;
}

describe("a strict consumer's TypeScript", () => {
  const project = new Project();
  before(async () => {
    await project.installFromPack();
    project.linkPeers();
  });
  after(() => project.remove());

  const files = (extension, names = Object.keys(SOURCES)) =>
    names.map((name) => project.write(`${name}.${extension}`, SOURCES[name]));

  /** The errors in the consumer's files and in the package's. Those in a peer's own declarations are not ours. */
  function errorsIn(rootNames, settings) {
    const { options, errors } = ts.convertCompilerOptionsFromJson(
      {
        strict: true,
        exactOptionalPropertyTypes: true,
        noUncheckedSideEffectImports: true,
        declaration: true,
        target: "es2022",
        types: [],
        ...settings,
      },
      project.root,
    );
    const program = ts.createProgram(rootNames, options, hostFor(options));
    const own = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(project.root));
    assert.ok(own.length > rootNames.length, "the package's declarations were not found");
    const diagnostics = own.flatMap((file) => ts.getPreEmitDiagnostics(program, file));
    const host = { getCurrentDirectory: () => project.root, getCanonicalFileName: String, getNewLine: () => "\n" };
    return ts.formatDiagnostics([...errors, ...diagnostics], host);
  }

  it("compiles under node16 with both formats in one program, and passes a variable from one to the other", () => {
    const mixed = project.write(
      "mixed.mts",
      `import { AsyncContext } from "${NAME}";
       import { inferred } from "./named.cjs";
       export const same: AsyncContext.Variable<number> = inferred;
       export const namespace: typeof AsyncContext = globalThis.AsyncContext;`,
    );
    assert.equal(errorsIn([...files("mts"), ...files("cts"), mixed], NODE16), "");
  });

  it("gets the global from the bare import alone under node16, in each format", () => {
    for (const extension of ["mts", "cts"]) assert.equal(errorsIn(files(extension, ["global"]), NODE16), "");
  });

  it("compiles under bundler resolution", () => assert.equal(errorsIn(files("ts"), BUNDLER), ""));

  it("gets the global from the bare import alone, for a worker with no DOM types", () => {
    assert.equal(errorsIn(files("ts", ["global"]), { ...BUNDLER, customConditions: ["workerd"], lib: ["es2022"] }), "");
  });

  it("compiles every entry for a worker with Cloudflare's types in place of the DOM's", () => {
    project.link(["@cloudflare/workers-types"]);
    const types = join(project.root, "node_modules/@cloudflare/workers-types/index.d.ts");
    const worker = project.write("worker.ts", `${importsOf(RUNTIME_ENTRIES)} export type Handler = ExportedHandler;`);
    assert.equal(errorsIn([types, worker], { ...BUNDLER, customConditions: ["workerd"], lib: ["es2022"] }), "");
  });

  for (const entry of ["install", "optional"]) {
    it(`gets no global from /${entry}, which installs none`, () => {
      const file = project.write(`pure-${entry}.ts`, `import "${NAME}/${entry}"; new AsyncContext.Snapshot();`);
      assert.match(errorsIn([file], BUNDLER), /Cannot find name 'AsyncContext'/);
    });
  }

  it("compiles a library that exports a variable of /optional", () => {
    assert.equal(
      errorsIn([project.write("library.ts", `import { AsyncContext } from "${NAME}/optional"; ${USE}`)], BUNDLER),
      "",
    );
  });

  it("compiles with a second version of the package, which a dependency has installed", () => {
    // TypeScript would take two copies of one version for the same files.
    const nested = `node_modules/dependency/node_modules/${NAME}`;
    cpSync(project.installed, join(project.root, nested), { recursive: true });
    project.write(`${nested}/package.json`, JSON.stringify({ ...MANIFEST, version: "99.0.0" }));
    project.write(
      "node_modules/dependency/index.d.ts",
      `${importsOf(RUNTIME_ENTRIES)}
       export declare const locale: AsyncContext.Variable<string>;`,
    );
    const app = project.write(
      "two.ts",
      `import "${NAME}"; import { locale } from "dependency"; ${USE} export const same: typeof user = locale;`,
    );
    assert.equal(errorsIn([app], BUNDLER), "");
  });
});
