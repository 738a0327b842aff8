import assert from "node:assert/strict";
import { it } from "node:test";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { AsyncLocalStorage } from "async-context-polyfill/async-hooks";
import { tick } from "../support.js";

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc");

/** Gives a function that keeps the context of a `run` alive, and a weak reference to that run's store. */
function enter(storage) {
  const store = {};
  return [storage.run(store, AsyncLocalStorage.snapshot), new WeakRef(store)];
}

const isAlive = async (reference) => (await tick(), gc(), !!reference.deref());

it("a store lives as long as its context, until the storage is disabled", async () => {
  const storage = new AsyncLocalStorage();
  const [inContext, store] = enter(storage);
  assert.equal(await isAlive(store), true);
  storage.disable();
  assert.equal(await isAlive(store), false);
  assert.equal(
    inContext(() => storage.getStore()),
    undefined,
  );
});

it("a store is let go with its context, and with its storage", async () => {
  const storage = new AsyncLocalStorage();
  assert.equal(await isAlive(enter(storage)[1]), false);
  const [inContext, store] = enter(new AsyncLocalStorage());
  assert.equal(await isAlive(store), false);
  assert.equal(
    inContext(() => storage.getStore()),
    undefined,
  );
});
