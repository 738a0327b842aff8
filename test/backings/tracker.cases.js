import { assert } from "chai";
import { deferred, installed, nextTask } from "../support/installed.js";

const readAfterUnreadAwaits = (variable, count) =>
  variable.run("mine", async () => {
    for (let i = 0; i < count; i++) await i;
    return variable.get();
  });

/** Awaits `adapt(thenable)` in one context, and calls the thenable's stored callback from another. */
async function readAfterStoredThenable(
  variable,
  { adapt = (thenable) => thenable, bind = (callback) => callback } = {},
) {
  let stored;
  const thenable = { then: (callback) => void (stored = bind(callback)) };
  const reading = variable.run("awaiter", async () => {
    await adapt(thenable);
    return variable.get();
  });
  await nextTask();
  variable.run("resolver", () => stored());
  return reading;
}

/** Awaits a pending promise in one context, and resolves it from another. */
async function readAfterSharedPromise(variable, prepare = () => {}) {
  const { promise, resolve } = deferred();
  prepare(promise);
  const reading = variable.run("awaiter", async () => {
    await promise;
    return variable.get();
  });
  await nextTask();
  variable.run("resolver", resolve);
  return reading;
}

/** Counts the reads of `then` on what a handler returns. Each argument calls a function in some context. */
async function readsOfThen(asHandler, asResolver) {
  const { promise, resolve } = deferred();
  let reads = 0;
  const result = Object.defineProperty({}, "then", { get: () => void reads++ });
  const done = asHandler(() => promise.then(() => result).then(() => {}));
  await nextTask();
  asResolver(resolve);
  await done;
  return reads;
}

const outside = (fn) => fn();
const inContext = (variable, value) => (fn) => variable.run(value, fn);

export default {
  "each of 500 runs in one job keeps its context, and the code between them keeps none": installed(
    {},
    async (variable) => {
      const readLater = async (count) => {
        for (let i = 0; i < count; i++) await i;
        return variable.get();
      };
      const [reads, expected] = [[], []];
      for (let id = 0; id < 500; id++) {
        reads.push(variable.run(id, readLater, id % 33), readLater(id % 41));
        expected.push(id, "default");
      }
      assert.deepEqual(await Promise.all(reads), expected);
    },
  ),

  "a read starts the count of unread awaits again, and so does a handler": installed({}, async (variable) => {
    const awaitUnread = async (next) => {
      for (let i = 0; i < 32; i++) await i;
      return next();
    };
    const read = () => variable.get();
    assert.equal(await variable.run("mine", awaitUnread, () => (read(), awaitUnread(read))), "mine");
    assert.equal(await variable.run("mine", () => Promise.resolve().then(() => awaitUnread(read))), "mine");
  }),

  "a handler's result is asked for its then once, as the engine asks": installed({}, async (variable) => {
    assert.equal(await readsOfThen(outside, outside), 1);
    // In workerd the tracker adds no reactions around a handler.
    if ("WebSocketPair" in globalThis) return;
    assert.equal(await readsOfThen(inContext(variable, "handler"), outside), 1);
    assert.equal(await readsOfThen(inContext(variable, "handler"), inContext(variable, "resolver")), 1);
  }),

  "limit: it is asked twice where a handler from outside any context is resolved from one": installed(
    {},
    async (variable) => assert.equal(await readsOfThen(outside, inContext(variable, "resolver")), 2),
  ),

  "a thenable that a handler from outside any context returns does not see the resolver's value": installed(
    {},
    async (variable) => {
      const { promise, resolve } = deferred();
      const result = promise.then(() => ({ then: (done) => done(variable.get()) }));
      variable.run("resolver", resolve);
      assert.equal(await result, "default");
    },
  ),

  "with awaitDepth 0, a thenable is called in the context that adopts it": installed(
    { awaitDepth: 0 },
    async (variable) => {
      const reads = [];
      const thenable = () => ({ then: (done) => done(void reads.push(variable.get())) });
      const adoptions = [
        () => Promise.resolve(thenable()),
        () => Promise.resolve().then(thenable),
        () => Promise.resolve().finally(thenable),
        () => Promise.try?.(thenable) ?? Promise.resolve(thenable()),
      ];
      for (const adopt of adoptions) await variable.run(reads.length, adopt);
      assert.deepEqual(reads, [0, 1, 2, 3]);
    },
  ),

  "32 unread awaits of non-promises keep the context by default": installed({}, async (variable) => {
    assert.equal(await readAfterUnreadAwaits(variable, 32), "mine");
  }),

  "limit: one more than awaitDepth gives the default, beside another context": installed({}, async (variable) => {
    const other = variable.run("other", async () => {
      for (let i = 0; i < 100; i++) assert.equal((await i, variable.get()), "other");
    });
    assert.equal(await readAfterUnreadAwaits(variable, 33), "default");
    await other;
  }),

  "remedy: a higher awaitDepth follows a longer run": installed({ awaitDepth: 500 }, async (variable) => {
    assert.equal(await readAfterUnreadAwaits(variable, 500), "mine");
    await nextTask();
    assert.equal(await readAfterUnreadAwaits(variable, 501), "default");
  }),

  "awaits of real promises have no depth limit": installed({}, async (variable) => {
    const read = await variable.run("mine", async () => {
      for (let i = 0; i < 1000; i++) await (i % 2 ? Promise.resolve(i) : (async () => {})());
      return variable.get();
    });
    assert.equal(read, "mine");
  }),

  "limit: a foreign thenable that stores its callback gives the resolver's value": installed({}, async (variable) => {
    assert.equal(await readAfterStoredThenable(variable), "resolver");
  }),

  "remedy: Snapshot.wrap in the thenable's then": installed({}, async (variable, { Snapshot }) => {
    assert.equal(await readAfterStoredThenable(variable, { bind: Snapshot.wrap }), "awaiter");
  }),

  "remedy: await Promise.resolve(thenable)": installed({}, async (variable) => {
    assert.equal(
      await readAfterStoredThenable(variable, { adapt: (thenable) => Promise.resolve(thenable) }),
      "awaiter",
    );
  }),

  "remedy: awaitDepth 0 gives the default for what is no promise, and still follows promises": installed(
    { awaitDepth: 0 },
    async (variable) => {
      assert.equal(await readAfterStoredThenable(variable), "default");
      assert.equal(await readAfterUnreadAwaits(variable, 1), "default");
      assert.equal(await readAfterSharedPromise(variable), "awaiter");
    },
  ),

  "limit: a generator runs in its caller's context": installed({}, (variable) => {
    const generator = variable.run("creator", function* () {
      yield variable.get();
    });
    assert.equal(variable.run("caller", () => generator.next()).value, "caller");
  }),

  "limit: an await that began before the install takes its resolver's value": async () => {
    const { promise, resolve } = deferred();
    let read;
    const early = (async () => (await promise, read()))();
    await installed({}, async (variable) => {
      read = () => variable.get();
      variable.run("resolver", resolve);
      assert.equal(await early, "resolver");
    })();
  },

  "limit: Promise.prototype.constructor is an accessor": installed({}, () => {
    assert.isFunction(Object.getOwnPropertyDescriptor(Promise.prototype, "constructor").get);
    assert.equal(Promise.prototype.constructor, Promise);
    assert.equal((async () => {})().constructor, Promise);
  }),

  "remedy: with the tracker off it is a data property, and an await gives the default": installed(
    { disable: ["await"] },
    async (variable) => {
      assert.equal(Object.getOwnPropertyDescriptor(Promise.prototype, "constructor").value, Promise);
      assert.equal(await readAfterSharedPromise(variable), "default");
      assert.equal(await variable.run("mine", () => Promise.resolve().then(() => variable.get())), "mine");
    },
  ),

  "an await inside a subclass's constructor is followed": installed({}, async (variable) => {
    const { promise, resolve } = deferred();
    const reads = [];
    class Busy extends Promise {
      constructor(executor) {
        super(executor);
        reads.push((async () => (await promise, variable.get()))());
      }
    }
    variable.run("mine", () => Busy.resolve().then(() => {}));
    await nextTask();
    variable.run("resolver", resolve);
    assert.deepEqual(await Promise.all(reads), ["mine", "mine"]);
  }),

  "then constructs a species once, and leaves its promise as it was": installed({}, async (variable) => {
    let constructions = 0;
    class Counted extends Promise {
      constructor(executor) {
        super(executor);
        constructions++;
      }
    }
    const own = Object.assign(Promise.resolve(), { constructor: Counted });
    for (const promise of [Counted.resolve(), Object.freeze(Counted.resolve()), own]) {
      const before = [constructions + 1, Object.getOwnPropertyDescriptor(promise, "constructor")];
      const derived = variable.run("mine", () => promise.then(() => variable.get()));
      assert.deepEqual([constructions, Object.getOwnPropertyDescriptor(promise, "constructor")], before);
      assert.equal(await derived, "mine");
    }
  }),

  "assigning Promise.prototype.constructor keeps the hook": installed({}, async (variable) => {
    Promise.prototype.constructor = Object;
    assert.equal(Promise.resolve().constructor, Object);
    assert.equal(await readAfterSharedPromise(variable), "awaiter");
    Promise.prototype.constructor = Promise;
    assert.equal(await readAfterSharedPromise(variable), "awaiter");
  }),

  "assigning one promise's constructor keeps its awaits followed": installed({}, async (variable) => {
    assert.equal(await readAfterSharedPromise(variable, (promise) => (promise.constructor = Promise)), "awaiter");
    assert.equal(await readAfterSharedPromise(variable, (promise) => (promise.constructor = Object)), "awaiter");
  }),

  "reading constructor on something that only inherits from Promise.prototype is harmless": installed(
    {},
    async (variable) => {
      assert.equal(
        variable.run("mine", () => Object.create(Promise.prototype).constructor),
        Promise,
      );
      assert.equal(await readAfterSharedPromise(variable), "awaiter");
    },
  ),

  "an await in the empty context never takes its resolver's value": installed({}, async (variable) => {
    const { promise, resolve } = deferred();
    const reading = (async () => (await promise, await 1, variable.get()))();
    await nextTask();
    variable.run("resolver", resolve);
    assert.equal(await reading, "default");
  }),

  "a job that the resolver queues next does not take the awaiter's value": installed({}, async (variable) => {
    const { promise, resolve } = deferred();
    variable.run("awaiter", async () => await promise);
    await nextTask();
    assert.equal(await variable.run("resolver", async () => (resolve(), await 1, variable.get())), "resolver");
  }),

  "a promise that resolves to itself is still a TypeError": installed({}, async () => {
    const cycle = Promise.resolve().then(() => cycle);
    assert.instanceOf(await cycle.catch((error) => error), TypeError);
  }),

  "a thenable that a handler returns has its then read once, and called in the handler's context": installed(
    {},
    async (variable) => {
      const { promise, resolve } = deferred();
      let reads = 0;
      const thenable = Object.defineProperty({}, "then", { get: () => (reads++, (done) => done(variable.get())) });
      const result = variable.run("handler", () => promise.then(() => thenable));
      variable.run("resolver", resolve);
      assert.deepEqual([await result, reads], ["handler", 1]);
    },
  ),

  "limit: with awaitDepth 0, a stored callback that is called right after an unawaited await takes its context":
    installed({ awaitDepth: 0 }, async (variable) => {
      let stored;
      const reading = variable.run(
        "awaiter",
        async () => (await { then: (callback) => (stored = callback) }, variable.get()),
      );
      await nextTask();
      variable.run("resolver", () => {
        (async () => await Promise.resolve())();
        stored();
      });
      assert.equal(await reading, "resolver");
    }),

  "patched functions keep their name, length and errors": async () => {
    const describe = () =>
      [Promise.prototype.then, Promise.resolve, setTimeout, queueMicrotask, EventTarget.prototype.addEventListener].map(
        (fn) => {
          const outcome = (attempt) => {
            try {
              attempt();
            } catch (error) {
              return `${error.name}: ${error.message}`;
            }
          };
          return [fn.name, fn.length, outcome(() => fn.call(5)), outcome(() => new fn())?.split(":")[0]];
        },
      );
    const before = describe();
    const NativePromise = Promise;
    await installed({}, () => {
      assert.deepEqual(describe(), before);
      assert.equal(Promise, NativePromise);
      assert.include(String(Promise.prototype.then), "[native code]");
    })();
  },

  "an await near a full stack fails or keeps its context, and never takes its resolver's": installed(
    {},
    async (variable) => {
      const { promise, resolve } = deferred();
      const reads = [];
      const read = async () => (await promise, variable.get());
      function descend() {
        try {
          descend();
        } catch {
          // The stack is full. Each level on the way back has a little more room.
        }
        if (reads.length < 200) reads.push(read());
      }
      variable.run("mine", descend);
      const outcomes = Promise.allSettled(reads);
      await nextTask();
      variable.run("resolver", resolve);
      const values = (await outcomes).filter(({ status }) => status == "fulfilled").map(({ value }) => value);
      assert.deepEqual([...new Set(values)], ["mine"]);
    },
  ),

  "limit: a subclass whose prototype names Promise as its constructor gives the resolver's value": installed(
    {},
    async (variable) => {
      class Disguised extends Promise {}
      Disguised.prototype.constructor = Promise;
      let resolve;
      const promise = new Disguised((resolvePromise) => (resolve = resolvePromise));
      const reading = variable.run("awaiter", async () => (await promise, variable.get()));
      await nextTask();
      variable.run("resolver", resolve);
      assert.equal(await reading, "resolver");
    },
  ),

  "a handler that only looks like one of the engine's resolving functions keeps its context": installed(
    { preserve: "stacks" },
    async (variable) => {
      const { promise, resolve } = deferred();
      const lookalike = () => new Proxy((value) => value + variable.get(), {});
      const result = variable.run("mine", () => promise.then(lookalike(), lookalike()));
      variable.run("resolver", resolve, "read ");
      assert.equal(await result, "read mine");
    },
  ),

  "a stack overflow inside run leaves every level its own value": installed({}, async (variable) => {
    const faults = [];
    const pending = [];
    const later = async (expected) => {
      await 1;
      if (![expected, "default"].includes(variable.get()))
        faults.push(`${variable.get()} after an await in ${expected}`);
    };
    function descend(level) {
      try {
        variable.run(level + 1, descend, level + 1);
      } catch {
        // The levels nearest the overflow have too little stack to check; the first that has enough does.
        if (variable.get() !== level) faults.push(`${variable.get()} at ${level}`);
        pending.push(later(level));
      }
    }
    variable.run(0, descend, 0);
    assert.equal(variable.get(), "default");
    await Promise.allSettled(pending);
    assert.isNotEmpty(pending);
    assert.deepEqual(faults, []);
    assert.equal(await readAfterSharedPromise(variable), "awaiter");
  }),

  "page code that overwrites built-ins later breaks nothing": installed(
    {},
    async (variable, { Snapshot, Variable }) => {
      const victims = [
        [Function.prototype, "apply"],
        [Function.prototype, "call"],
        [Reflect, "apply"],
        [Reflect, "construct"],
        [Object, "defineProperty"],
        [WeakMap.prototype, "get"],
        [WeakMap.prototype, "set"],
        [Array.prototype, "slice"],
        [Array.prototype, "includes"],
        [Array.prototype, "push"],
        [globalThis, "Proxy"],
      ].map(([owner, key]) => [owner, key, owner[key]]);
      const { promise, resolve } = deferred();
      const target = new EventTarget();
      let reading, heard;
      for (const [owner, key] of victims) owner[key] = null;
      try {
        target.addEventListener("load", () => (heard = variable.get()));
        reading = variable.run("mine", () =>
          new Variable().run(
            1,
            Snapshot.wrap(async () => {
              target.dispatchEvent(new Event("load"));
              await promise.then(() => {});
              return variable.get();
            }),
          ),
        );
        variable.run("resolver", setTimeout, resolve);
      } finally {
        for (const [owner, key, value] of victims) owner[key] = value;
      }
      assert.equal(await reading, "mine");
      assert.equal(heard, "mine");
    },
  ),
};
