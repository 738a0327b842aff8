import cases from "./portable.cases.js";

describe("the patched backing", () => {
  for (const [name, body] of Object.entries(cases)) it(name, body);
});
