import { describe, it } from "node:test";
import { recipe } from "./support.js";

describe("StarlingMonkey", () => {
  const project = recipe("starlingmonkey");
  it("passes its own test, as a WebAssembly component", () => project.run("npm", "test"));
});
