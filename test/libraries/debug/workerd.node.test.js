import assert from "node:assert/strict";
import { test } from "node:test";
import { startWorker } from "../../support/workerd.js";
import { INSTALL, optionsFor } from "./support.js";

for (const mode of ["order", "stacks", "compiled", "engine"]) {
  test(`the debug entry in workerd, in the mode "${mode}"`, async (t) => {
    const source = `${INSTALL[mode] ?? ""}
      import cases from "./test/libraries/debug/cases.js";
      export default {
        async fetch(request) {
          const sentence = await request.text();
          if (!sentence) return Response.json(Object.keys(cases));
          try {
            await cases[sentence]();
            return new Response("passed");
          } catch (error) {
            return new Response(error.stack);
          }
        },
      };`;
    const flags = mode == "engine" ? ["nodejs_compat"] : [];
    const worker = await startWorker({ source }, { flags, esbuild: optionsFor(mode) });
    t.after(() => worker.dispose());
    const ask = (body) => worker.dispatchFetch("http://localhost/", { method: "POST", body });
    for (const sentence of await (await ask("")).json()) {
      await t.test(sentence, async () => assert.equal(await (await ask(sentence)).text(), "passed"));
    }
  });
}
