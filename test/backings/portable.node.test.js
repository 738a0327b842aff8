import { describe, it } from "node:test";
import { describeInWorkerd } from "../support/cases-in-workerd.js";
import cases from "./tracker.cases.js";

await describeInWorkerd("the tracker in workerd", new URL("tracker.cases.js", import.meta.url));

describe("the tracker in Node", () => {
  for (const [name, body] of Object.entries(cases)) it(name, body);
});
