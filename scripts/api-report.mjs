/** Writes api/<entry>.api.md for each entry in package.json's exports, from the declarations in dist/. */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { parseSync } from "oxc-parser";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const API = join(ROOT, "api");

const readReports = (directory) =>
  Object.fromEntries(readdirSync(directory).map((name) => [name, readFileSync(join(directory, name), "utf8")]));

export const committedReports = () => readReports(API);

const configure = (name, declarations, files, directory) =>
  ExtractorConfig.prepare({
    packageJsonFullPath: join(ROOT, "package.json"),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: declarations,
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          files,
          compilerOptions: { strict: true, target: "ESNext", module: "Preserve", types: [], skipLibCheck: true },
        },
      },
      // A type that only a signature names is as public as one that is exported.
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: directory,
        reportTempFolder: directory,
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: { default: { logLevel: "none" } } },
    },
  });

/** An entry that only compiled code imports has no declarations, but published code depends on its names. */
function reportOfNames(script) {
  const { staticExports } = parseSync(script, readFileSync(join(ROOT, script), "utf8")).module;
  const names = staticExports.flatMap(({ entries }) => entries.map(({ exportName }) => `- \`${exportName.name}\`\n`));
  return `## Exports of ${script}\n\n${names.sort().join("")}`;
}

/** The reports of the present build, by file name. */
export function currentReports() {
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const entries = Object.entries(exports)
    .filter(([, target]) => typeof target !== "string")
    .map(([path, target]) => ({ name: path.slice(2).replaceAll("/", "-") || "index", target: target.import }));
  const typed = entries.filter(({ target }) => target.types);
  const files = typed.map(({ target }) => join(ROOT, target.types));
  const directory = mkdtempSync(join(tmpdir(), "async-context-api-"));
  try {
    for (const { name, target } of entries) {
      if (!target.types) writeFileSync(join(directory, `${name}.api.md`), reportOfNames(target));
    }
    const configs = typed.map(({ name }, index) => configure(name, files[index], files, directory));
    const compilerState = CompilerState.create(configs[0]);
    for (const config of configs) {
      const errors = [];
      const messageCallback = (message) => {
        message.handled = true;
        if (message.logLevel === "error") errors.push(message.formatMessageWithLocation(ROOT));
      };
      Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
      if (errors.length) throw new Error(errors.join("\n"));
    }
    return readReports(directory);
  } finally {
    rmSync(directory, { recursive: true });
  }
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const reports = currentReports();
  mkdirSync(API, { recursive: true });
  for (const name of readdirSync(API)) if (name.endsWith(".api.md") && !reports[name]) rmSync(join(API, name));
  for (const [name, report] of Object.entries(reports)) writeFileSync(join(API, name), report);
  console.log(`Wrote ${Object.keys(reports).join(", ")} in api/`);
}
