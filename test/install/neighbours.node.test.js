// Other code that has its hands on the same globals.
import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { it } from "node:test";
import { install } from "async-context-polyfill/install";
import Bluebird from "bluebird";
import { sleep } from "../support/sleep.js";

it("uninstall leaves a wrapper that another library put on top, and ours beneath it only forwards", async (t) => {
  const original = setTimeout;
  t.after(() => (globalThis.setTimeout = original));
  const { AsyncContext, uninstall } = install({ backing: "patched" });
  const ours = setTimeout;
  const theirs = (globalThis.setTimeout = (...args) => ours(...args));
  uninstall();
  assert.equal(setTimeout, theirs);
  const variable = new AsyncContext.Variable();
  const read = new Promise((resolve) => variable.run("mine", () => setTimeout(() => resolve(variable.get()))));
  assert.equal(await read, undefined);
});

it("an install that fails for another reason than a frozen built-in names that reason", (t) => {
  const descriptor = Object.getOwnPropertyDescriptor(globalThis, "queueMicrotask");
  t.after(() => Object.defineProperty(globalThis, "queueMicrotask", descriptor));
  Object.defineProperty(globalThis, "queueMicrotask", { get: () => assert.fail("not in this sandbox") });
  assert.throws(() => install({ backing: "patched" }), {
    message: "async-context-polyfill was not installed: not in this sandbox",
  });
  assert.equal(globalThis.AsyncContext, undefined);
});

it("a second install warns of an AsyncLocalStorage that is not in use, and only then", (t) => {
  const warn = t.mock.method(console, "warn", () => {});
  t.after(install({ AsyncLocalStorage }).uninstall);
  install({ AsyncLocalStorage });
  assert.equal(warn.mock.callCount(), 0);
  install({ AsyncLocalStorage: class extends AsyncLocalStorage {} });
  assert.match(warn.mock.calls[0].arguments[0], /already installed without that AsyncLocalStorage/);
});

for (const backing of ["patched", "engine"]) {
  it(`a global Promise that is Bluebird's at the install carries the context, on the ${backing} backing`, async (t) => {
    const Native = Promise;
    globalThis.Promise = Bluebird;
    const { AsyncContext, uninstall } = install({ backing });
    globalThis.Promise = Native;
    t.after(uninstall);
    const variable = new AsyncContext.Variable();
    let open;
    const shared = new Bluebird((resolve) => (open = resolve));
    const read = () => variable.get();
    const refuse = () => Bluebird.reject(new TypeError());
    const reads = ["a", "b"].map((id) =>
      variable.run(id, () =>
        Promise.all([
          shared.then(read),
          shared.then(refuse).catch(TypeError, read),
          (async () => (await shared, read()))(),
        ]),
      ),
    );
    await sleep();
    variable.run("resolver", open);
    assert.deepEqual(await Promise.all(reads), [Array(3).fill("a"), Array(3).fill("b")]);
  });
}
