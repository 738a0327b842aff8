import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { startWorker } from "./workerd.js";

/**
 * Runs a file of portable cases (its default export maps sentences to async functions) in workerd, one request each.
 * `prelude` is source that runs before the file is loaded; the other options are `startWorker`'s.
 */
export async function describeInWorkerd(title, casesUrl, { prelude = "", ...options } = {}) {
  const source = `
    ${prelude}
    const { default: cases } = await import(${JSON.stringify(fileURLToPath(casesUrl))});
    export default {
      async fetch(request) {
        const name = await request.text();
        if (!name) return Response.json(Object.keys(cases));
        try {
          await cases[name]();
          return new Response("passed");
        } catch (error) {
          return new Response(error?.stack ?? String(error));
        }
      },
    };`;
  const worker = await startWorker({ source }, options);
  const ask = (body) => worker.dispatchFetch("http://localhost/", { method: "POST", body });
  const names = await (await ask("")).json();
  await describe(title, () => {
    before(() => assert.notEqual(names.length, 0));
    after(() => worker.dispose());
    for (const name of names)
      it(name, { timeout: 120_000 }, async () => assert.equal(await (await ask(name)).text(), "passed"));
  });
}
