import { describe, it } from "node:test";
import { recipe } from "./support.js";

describe("React Native", () => {
  const project = recipe("react-native");
  it("passes its own tests, bundled by Metro and run on Hermes", () => project.run("npm", "test"));
});
