import { install } from "async-context-polyfill/install";
import { exports } from "cloudflare:workers";
import { expect, it } from "vitest";

it("runs on the backing that the deployed worker has", () => {
  expect(install().backing).toBe("patched");
});

it("keeps overlapping requests apart", async () => {
  const names = ["ada", "bob", "eve"];
  const ask = async (name) => (await exports.default.fetch(`http://greeter/?user=${name}`)).text();
  expect(await Promise.all(names.map(ask))).toEqual(names.map((name) => `Hello, ${name}`));
});
