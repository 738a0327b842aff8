import { expect } from "chai";
import cases from "./all.cases.js";
import { EXPECTED } from "./rejections.js";

describe("the toolkit", () => {
  for (const [name, run] of Object.entries(cases)) it(name, run);

  // In a worker, because the page's unhandled rejections belong to the test framework.
  it("an ignored rejection is reported once, and a handled one never", async () => {
    const worker = new Worker("/test/context/rejections.entry.js", { type: "module" });
    const { data } = await new Promise((onmessage, onerror) => Object.assign(worker, { onmessage, onerror }));
    worker.terminate();
    expect(data).eql(EXPECTED);
  });
});
