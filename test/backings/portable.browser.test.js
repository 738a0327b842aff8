import cases from "./tracker.cases.js";

describe("the tracker", () => {
  for (const [name, body] of Object.entries(cases)) it(name, body);
});
