/** Writes the type `PatchName` and the table in docs/install.md from the declarations of the patches. */
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const pathOf = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

/** A description is a comment, so that it costs the bundles nothing. Here it becomes a member of its declaration. */
const describing = {
  name: "describing",
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: readFileSync(path, "utf8").replace(
        /\/\*\*[\s*]*@covers ([^]+?)\s*\*\//g,
        (_, text) => `covers: ${JSON.stringify(text.replace(/\s*\n\s*\* /g, " "))},`,
      ),
    })),
};

async function loadBuilds() {
  const contents = ["edge", "tag", "full"].map((name) => `export * from "./${name}.ts";`).join("");
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: pathOf("src/install/builds") },
    bundle: true,
    write: false,
    format: "esm",
    external: ["cloudflare:*"],
    plugins: [describing],
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

function tableOf(names, { EDGE_BUILD, TAG_BUILD, FULL_BUILD }) {
  const mark = (isSo) => (isSo ? "yes" : "no");
  const rows = names.flatMap((name) => {
    const described = FULL_BUILD.filter((patch) => patch.name == name && patch.covers);
    if (described.length == 0) throw new Error(`The patch "${name}" has no @covers comment in its declaration`);
    return described.map((patch) => [
      `\`${name}\``,
      patch.covers,
      mark(TAG_BUILD.includes(patch)),
      mark(EDGE_BUILD.includes(patch)),
      mark(patch.onEngineToo),
    ]);
  });
  const head = ["name", "covers", "in the plain tag", "in the edge build", "on the engine backing"];
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

const typeOf = (names) => `// scripts/patch-table.mjs writes this file from the declarations of the patches.

/** The name of a patch, as \`disable\` takes it. */
export type PatchName =
${names.map((name) => `  | "${name}"`).join("\n")};
`;

/** The text that each derived file should have, by its path. */
export async function derivedFiles() {
  const builds = await loadBuilds();
  const names = [...new Set(builds.FULL_BUILD.map(({ name }) => name))];
  const page = readFileSync(pathOf("docs/install.md"), "utf8");
  const between = /(?<=<!-- patches:start -->\n)[^]*(?=<!-- patches:end -->)/;
  if (!between.test(page)) throw new Error("docs/install.md lacks the comments patches:start and patches:end");
  return {
    [pathOf("src/install/patch-names.ts")]: typeOf(names),
    [pathOf("docs/install.md")]: page.replace(between, () => `\n${tableOf(names, builds)}\n`),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of Object.entries(await derivedFiles())) writeFileSync(path, text);
}
