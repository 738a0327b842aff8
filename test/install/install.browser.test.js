import cases from "./install.cases.js";

describe("install", () => {
  for (const [name, body] of Object.entries(cases)) it(name, body);
});
