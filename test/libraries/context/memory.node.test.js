import assert from "node:assert/strict";
import { it } from "node:test";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createStore } from "async-context-polyfill/context";
import { range, tick, withClock } from "../support.js";

// A compilation that waits on another thread holds the closure that set it off, and so that tick's values.
setFlagsFromString("--no-opt");
setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc");

const TICKS = 2000;

/** Runs a polling loop, and gives the ticks whose payload is alive at the last one. */
function aliveAfterLoop(options, keysAt = () => ({})) {
  const store = createStore(options);
  const payloads = [];
  return new Promise((resolve) => {
    async function count() {
      await tick();
      gc();
      resolve(payloads.flatMap((reference, n) => (reference.deref() ? [n] : [])));
    }
    function poll() {
      const payload = {};
      const n = payloads.push(new WeakRef(payload));
      store.provide({ payload, ...keysAt(n) }, async () => void setImmediate(n < TICKS ? poll : count));
    }
    poll();
  });
}

for (const [what, ...args] of [
  ["a plain store", {}],
  ["a store that disposes", { dispose: true }],
  ["a store with a lifetime and a cap", { ttl: 1e6, maxScopes: 10 }],
]) {
  it(`a polling loop on ${what} keeps only its latest values alive`, async () => {
    const alive = await aliveAfterLoop(...args);
    assert.equal(alive.at(-1), TICKS - 1);
    assert.ok(alive[0] >= TICKS - 400, `alive since tick ${alive[0]}`);
  });
}

it("a distant scope that still has a key in sight lets go of its hidden values", async () => {
  const alive = await aliveAfterLoop({}, (n) => (n < 100 ? { [`k${n}`]: n } : {}));
  assert.ok(alive[0] >= TICKS - 400, `alive since tick ${alive[0]}`);
});

const countAlive = async (references) => (await tick(), gc(), references.filter((each) => each.deref()).length);

function setTracked(store, key, options) {
  const value = {};
  store.set(key, value, options);
  return new WeakRef(value);
}

it("a root that keeps getting new keys lets go of the expired ones", async () => {
  const store = createStore({ ttl: 1 });
  let references;
  withClock((advance) => {
    references = range(5000).map((id) => (advance(id % 100 ? 0 : 1), setTracked(store.root, id)));
  });
  assert.ok((await countAlive(references)) < 500);
  assert.equal(store.get(1), undefined);
});

it("after a burst of keys has expired, any later use of the store lets go of them", async () => {
  const store = createStore();
  let references;
  withClock((advance) => {
    references = range(1000).map((id) => setTracked(store.root, id, { ttl: id == 1 ? 1e9 : 5000 }));
    advance(6000);
    store.provide({}, () => {});
  });
  assert.equal(await countAlive(references), 1);
  assert.ok(store.has(1));
});
