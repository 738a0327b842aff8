import { assert } from "chai";
import { EXACT } from "../support/programs/compare.js";

const ENTRY = "/test/backings/programs.entry.js";
const firstMessage = (target) =>
  new Promise((resolve) => target.addEventListener("message", ({ data }) => resolve(data)));

describe("300 random programs read their own values, in the engine's order of jobs", () => {
  it("in a page with the script tag", async () => {
    const frame = Object.assign(document.createElement("iframe"), { srcdoc: `<script src="${ENTRY}"></script>` });
    document.body.append(frame);
    assert.deepEqual(await firstMessage(window), EXACT);
    frame.remove();
  });

  it("in a dedicated worker with importScripts", async () => {
    const worker = new Worker(ENTRY);
    assert.deepEqual(await firstMessage(worker), EXACT);
    worker.terminate();
  });
});
