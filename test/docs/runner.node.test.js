// The runner is a check, so it must be able to fail.
import assert from "node:assert/strict";
import { it } from "node:test";
import { findSamples } from "./markdown.js";
import { openPage, typeErrors } from "./page.js";

const fence = (code, comment, language = "js") =>
  `${comment ? `<!-- sample: ${comment} -->\n\n` : ""}\`\`\`${language}\n${code}\n\`\`\`\n\n`;

async function withPage(markdown, use) {
  const page = openPage(markdown);
  try {
    return await use(page);
  } finally {
    page.close();
  }
}
const run = (markdown) => withPage(markdown, (page) => page.run(page.entries[0]));

const READ = `import { AsyncContext } from "async-context-polyfill";
  const user = new AsyncContext.Variable();
  user.run("ada", async () => {
    await null;
    console.log(user.get(), { a: 1 }); // => "ada", { a: 1 }
  });
  JSON.parse("{"); // throws SyntaxError`;

for (const runtime of ["", "browser", "workerd"]) {
  it(`a true sample passes in ${runtime || "Node"}, and a false one fails`, async () => {
    await run(fence(READ, runtime));
    await assert.rejects(run(fence(READ.replace('=> "ada"', '=> "bob"'), runtime)), /expected .*ada.*bob/);
  });
}

for (const [fault, markdown, message] of [
  ["throws", fence("missing();"), /missing is not defined/],
  ["leaves a rejection unhandled", fence("Promise.reject(new Error('lost'));"), /lost/],
  ["throws in a browser's timer", fence("setTimeout(() => missing());", "browser"), /missing is not defined/],
  ["never reaches a check", fence("function unused() {\n1; // => 1\n}"), /line 3 was never reached/],
  ["has a check on a line of its own", fence("1;\n// => 1"), /line 3 is malformed/],
  ["does not throw as it says", fence("1; // throws TypeError"), /the error's name/],
  ["awaits for ever", fence("await new Promise(() => {});"), /exit code 13|unsettled/],
  ["is a worker that fails", fence("export default { fetch: () => missing() };", "workerd"), /missing/],
  ["is a broken config", fence("export default { input: 'absent.js' };", "config=rollup"), /absent\.js/],
  ["is a page with a missing script", fence('<script type="module" src="/a.js"></script>', "browser", "html"), /a\.js/],
]) {
  it(`a sample fails when it ${fault}`, () => assert.rejects(run(markdown), message));
}

for (const bundler of ["vite", "rollup", "webpack", "rspack"])
  it(`a config is built by ${bundler}`, () => run(fence("export default {};", `config=${bundler}`)));

it("set-up runs before and after the sample", () =>
  run(fence("function show() {\nreturn a; // => 1\n}", "\nconst a = 1;\n...\nshow();\n")));

it("a file is checked when another sample loads it, and listed when none does", () => {
  const files = fence("postMessage(1);\n2; // => 2", "file=worker.js") + fence("", "file=spare.js");
  const main = fence('new Worker("/worker.js").onmessage = ({ data }) => {\ndata; // => 1\n};', "browser");
  return withPage(files + main, async (page) => {
    await page.run(page.entries[0]);
    assert.deepEqual(page.unusedFiles(), ["spare.js"]);
  });
});

it("a type error is found", () =>
  withPage(fence("const a: string = 1;", "", "ts"), ({ typed }) =>
    assert.match(typeErrors([typed[0].path]), /TS2322/),
  ));

it("samples are found in lists and quotes", () => {
  const lines = findSamples("- a\n\n  ```js\n  1\n  ```\n\n> ```ts\n> 2\n> ```\n").map(({ line }) => line);
  assert.deepEqual(lines, [3, 7]);
});

it("an unknown option, or a comment with no sample, is refused", () => {
  assert.throws(() => findSamples(fence("1", "skip")), /Unknown sample option "skip"/);
  assert.throws(() => findSamples("<!-- sample: browser -->\n\nText"), /followed by no sample/);
});
