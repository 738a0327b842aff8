import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import ts from "typescript";
import { ROOT } from "../support/bundle.js";
import { instrument } from "./instrument.js";
import { findSamples } from "./markdown.js";
import * as runtimes from "./runtimes.js";

const PATIENCE_MS = 60_000;
/** How long a sample that has passed is watched for a late error. */
const GRACE_MS = 100;

const APP = `import "async-context-polyfill";\nexport async function main() { await fetch("/"); }\nmain();\n`;
const PROJECT = {
  "package.json": '{ "type": "module" }',
  "index.html": '<script type="module" src="/src/main.js"></script>',
  "src/index.js": APP,
  "src/main.js": APP,
};

const withSetUp = ({ before, after }, code) => `${before}\n${code}\n${after}`;

/** Lays out a page's samples as a user's project, in which the package and its dev dependencies are installed. */
export function openPage(markdown) {
  const samples = findSamples(markdown);
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "async-context-docs-")));
  const project = join(scratch, "project");
  const write = (name, contents) => {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), contents);
  };
  for (const [name, contents] of Object.entries(PROJECT)) write(name, contents);
  mkdirSync(join(project, "node_modules"));
  symlinkSync(ROOT, join(project, "node_modules/async-context-polyfill"), "junction");
  symlinkSync(join(ROOT, "node_modules"), join(scratch, "node_modules"), "junction");

  const byPath = new Map();
  for (const sample of samples) {
    const name = sample.options.file ?? `line-${sample.line}.${sample.extension}`;
    write(name, withSetUp(sample, sample.code));
    byPath.set((sample.path = join(project, name)), sample);
  }
  const loaded = new Set();

  /** Resolves when the sample has ended and each of its checks has passed. */
  async function run(sample, patience = PATIENCE_MS) {
    const expected = new Set();
    const reached = new Set();
    const addChecks = ({ path }) => {
      const source = byPath.get(path);
      if (!source) return;
      const { code, checks } = instrument(source);
      loaded.add(source);
      for (const line of checks) expected.add(line);
      return { contents: withSetUp(source, code), loader: source.extension.replace("cjs", "js") };
    };
    const plugin = { name: "checks", setup: (build) => build.onLoad({ filter: /./ }, addChecks) };
    if (sample.extension === "html" && /\/\/\s*=>/.test(sample.code)) throw new Error("HTML samples take no checks");

    let ended, failure, timer, finish;
    const finished = new Promise((resolve) => (finish = resolve));
    const missing = () => [...expected].filter((line) => !reached.has(line));
    const finishIn = (delay) => (clearTimeout(timer), (timer = setTimeout(finish, delay).unref()));
    function report(message) {
      failure ??= message.failed;
      ended ||= message.ended;
      reached.add(message.reached);
      if (failure || message.exited) finish();
      else finishIn(ended && missing().length === 0 ? GRACE_MS : patience);
    }

    const runtime = ["browser", "workerd", "config"].find((name) => sample.options[name]) ?? "node";
    const isSharedFile = (name) => byPath.has(join(project, name));
    finishIn(patience);
    const stop = await runtimes[runtime](
      { ...sample, project, isSharedFile, esbuild: { plugins: [plugin], jsx: "automatic" } },
      report,
    );
    await finished;
    await stop();
    if (failure) throw new Error(failure);
    if (missing().length > 0) throw new Error(`The check on line ${missing().join(", ")} was never reached`);
    if (!ended) throw new Error("The sample never ended");
  }

  return {
    entries: samples.filter(({ options }) => !options.file),
    typed: samples.filter(({ extension }) => extension.startsWith("ts")),
    run,
    unusedFiles: () =>
      samples.filter((each) => each.options.file && !loaded.has(each)).map((each) => each.options.file),
    close: () => rmSync(scratch, { recursive: true, force: true }),
  };
}

/** What the compiler says of some files, in strict mode; empty when they are sound. */
export function typeErrors(paths) {
  const { options } = ts.convertCompilerOptionsFromJson(
    {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      allowJs: true,
      allowImportingTsExtensions: true,
      target: "esnext",
      module: "preserve",
      moduleDetection: "force",
      jsx: "react-jsx",
      typeRoots: [join(ROOT, "node_modules/@types")],
      types: ["node"],
    },
    ROOT,
  );
  const host = ts.createCompilerHost(options);
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(ts.createProgram(paths, options, host)), host);
}
