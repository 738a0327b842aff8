import cases from "./listeners.cases.js";

describe("listeners", () => {
  for (const [name, body] of Object.entries(cases)) it(name, body);
});
