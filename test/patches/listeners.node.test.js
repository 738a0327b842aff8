import { describe, it } from "node:test";
import { describeInWorkerd } from "../support/cases-in-workerd.js";
import cases from "./listeners.cases.js";

await describeInWorkerd("listeners in workerd", new URL("listeners.cases.js", import.meta.url));

describe("listeners in Node", () => {
  for (const [name, body] of Object.entries(cases)) it(name, body);
});
