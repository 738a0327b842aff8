/** The suite can fail: with any one patch turned off, a test that passed no longer does. */
import assert from "node:assert/strict";
import { it } from "node:test";
import { install } from "async-context-polyfill/install";
import { bundle } from "../support/bundle.js";
import { folderOf, runBin } from "./bin.js";

function patchNames() {
  try {
    install({ disable: ["no such patch"] });
  } catch ({ message }) {
    return /known: (.+)$/.exec(message)[1].split(", ");
  }
}

/** Where to look, for speed. Any other patch is looked for in Chromium, in the files that bear its name. */
const PLACES = {
  promise: { filter: "language/promise-reactions" },
  await: { filter: "language/await" },
  schedulers: { filter: "schedulers/timers" },
  callbacks: { filter: "callbacks/completion" },
  events: { filter: "requests/xhr" },
  streams: { filter: "streams/readable" },
  loads: { filter: "loads/image" },
  frames: { filter: "dom/frames" },
  "html-rewriter": { runtime: "workerd" },
};

const patches = patchNames().map((name) => ({ name, runtime: "chromium", filter: name, ...PLACES[name] }));

async function resultsWithout(disable, runtime, filter) {
  const source = `import { install } from "async-context-polyfill/install"; install(${JSON.stringify({ disable })});`;
  const script = folderOf({ "script.js": await bundle({ source }, { format: "iife" }) })("script.js");
  const { report, stderr } = await runBin({ script, runtime, filter, scope: ["window", "jsshell"] });
  assert.ok(report, stderr);
  return report.results;
}

const keyOf = ({ runtime, file, test }) => `${runtime}: ${file}: ${test}`;

const passing = new Set();
for (const runtime of new Set(patches.map(({ runtime }) => runtime))) {
  const filters = patches.filter((patch) => patch.runtime == runtime).map(({ filter }) => filter);
  for (const result of await resultsWithout([], runtime, filters))
    if (result.status == "pass") passing.add(keyOf(result));
}

for (const { name, runtime, filter } of patches) {
  it(`a test fails with the ${name} patch off`, async (t) => {
    const results = await resultsWithout([name], runtime, filter);
    const broken = results.filter(({ status }) => status == "fail").filter((result) => passing.has(keyOf(result)));
    assert.notEqual(broken.length, 0, `nothing that matches "${filter}" in ${runtime} notices`);
    t.diagnostic(`${broken.length} fail, such as ${keyOf(broken[0])}`);
  });
}
