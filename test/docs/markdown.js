import { marked } from "marked";

const EXTENSIONS = {
  javascript: "js",
  typescript: "ts",
  mjs: "js",
  js: "js",
  ts: "ts",
  cjs: "cjs",
  jsx: "jsx",
  tsx: "tsx",
};
const OPTIONS = ["browser", "workerd", "flags", "config", "file"];

/** Reads `<!-- sample: options \n set-up -->`. In the set-up, a line of three dots stands for the sample. */
function readDirective(html) {
  const [, words, setUp] = /^\s*<!--\s*sample:?([^\n]*?)(\n[^]*?)?-->\s*$/.exec(html) ?? [];
  if (words === undefined) throw new Error(`A sample's comment must stand alone before its fence: ${html}`);
  const options = {};
  for (const word of words.match(/\S+/g) ?? []) {
    const [name, value = true] = word.split("=");
    if (!OPTIONS.includes(name)) throw new Error(`Unknown sample option "${name}". Known: ${OPTIONS.join(", ")}`);
    options[name] = value;
  }
  const [before = "", after = ""] = setUp?.split(/^\s*\.\.\.\s*$/m) ?? [];
  return { options, before, after };
}

/** Every fence of JavaScript or TypeScript on a page, and every fence of HTML that has a comment, in order. */
export function findSamples(markdown) {
  const samples = [];
  let directive;
  let line = 0;
  const lines = markdown.split("\n");
  marked.walkTokens(marked.lexer(markdown), (token) => {
    if (token.type === "space") return;
    const pending = directive;
    directive = token.type === "html" && /<!--\s*sample\b/.test(token.raw) ? readDirective(token.raw) : undefined;
    const language = token.type === "code" ? token.lang?.split(/\s/)[0].toLowerCase() : undefined;
    const extension = pending && language === "html" ? language : EXTENSIONS[language];
    if (pending && !extension) throw new Error(`A sample's comment is followed by no sample, but by: ${token.raw}`);
    if (!extension) return;
    const fence = token.raw.trim().split("\n")[0];
    line = lines.findIndex((text, index) => index >= line && text.trim().replace(/^[>\s]*/, "") === fence) + 1;
    samples.push({ options: {}, before: "", after: "", ...pending, extension, line, code: token.text });
  });
  if (directive) throw new Error("A sample's comment is followed by no sample");
  return samples;
}
