import { describe, it } from "node:test";
import { describeInWorkerd } from "../support/cases-in-workerd.js";
import cases from "./install.cases.js";

await describeInWorkerd("install in workerd", new URL("install.cases.js", import.meta.url));

describe("install in Node", () => {
  for (const [name, body] of Object.entries(cases)) it(name, body);
});
