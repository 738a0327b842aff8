import { describe, it } from "node:test";
import { describeInWorkerd } from "../support/cases-in-workerd.js";
import cases from "./portable.cases.js";

await describeInWorkerd("the patched backing in workerd", new URL("portable.cases.js", import.meta.url));

describe("the patched backing in Node", () => {
  for (const [name, body] of Object.entries(cases)) it(name, body);
});
