import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { bundle } from "../support/bundle.js";
import { describeInWorkerd } from "../support/cases-in-workerd.js";
import { startOrigins } from "./servers.js";

const { origins, close } = await startOrigins();
const casesUrl = new URL("portable.cases.js", import.meta.url);
const prelude = `globalThis.ORIGINS = ${JSON.stringify(origins)};`;
globalThis.ORIGINS = origins;

await describeInWorkerd("the adapters in workerd with no flag", casesUrl, { prelude });
await describeInWorkerd("the adapters in workerd with nodejs_compat", casesUrl, { prelude, flags: ["nodejs_compat"] });
await describeInWorkerd("the adapters in workerd, on another implementation of AsyncContext", casesUrl, {
  prelude: `${prelude}
    import "./test/adapters/stand-in.js";
    import { install } from "async-context-polyfill/install";
    if (install().backing != "native") throw new Error("the stand-in is not in use");`,
  flags: ["nodejs_als"],
});
await describeInWorkerd(
  "OpenTelemetry's fetch instrumentation in workerd",
  new URL("worker-instrumentation.cases.js", import.meta.url),
  { prelude, flags: ["nodejs_compat"] },
);

const { default: cases } = await import(casesUrl);

describe("the adapters in Node", () => {
  for (const [name, run] of Object.entries(cases)) it(name, async () => run());

  it("a value that was current when a bundled import() loaded /propagation is never taken for a default", async () => {
    const source = `
      import { AsyncContext } from "async-context-polyfill";
      const variable = new AsyncContext.Variable();
      const { createPropagator } = await variable.run("ada", () => import("async-context-polyfill/propagation"));
      const { unpack } = createPropagator({ variables: { user: { variable, parse: String } } });
      export const reads = [unpack("message", () => variable.get())];`;
    const { reads } = await import("data:text/javascript," + encodeURIComponent(await bundle({ source })));
    assert.deepEqual(reads, [undefined]);
  });
});

after(close);
