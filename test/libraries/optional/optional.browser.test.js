import cases from "./optional.cases.js";

describe("/optional", () => {
  for (const [name, body] of Object.entries(cases)) it(name, body);
});
