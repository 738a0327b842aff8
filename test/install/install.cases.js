import { install } from "async-context-polyfill/install";
import { assert } from "chai";
import { installed } from "../support/installed.js";

/** Every property of the global object, of its constructors and of their prototypes. */
function descriptors() {
  const all = new Map();
  const record = (path, owner) => {
    for (const key of Reflect.ownKeys(owner)) {
      const { value, ...rest } = Reflect.getOwnPropertyDescriptor(owner, key);
      all.set(`${path}.${String(key)}`, [
        typeof value == "function" ? value : typeof value,
        ...Object.entries(rest).flat(),
      ]);
    }
  };
  const constructors = [];
  for (let owner = globalThis; owner; owner = Object.getPrototypeOf(owner)) {
    constructors.push(...Object.getOwnPropertyNames(owner).filter((name) => /^[A-Z]/.test(name)));
  }
  for (const name of constructors) {
    const value = globalThis[name];
    if (typeof value != "function") continue;
    record(name, value);
    if (value.prototype) record(`${name}.prototype`, value.prototype);
  }
  for (let owner = globalThis, level = 0; owner; owner = Object.getPrototypeOf(owner))
    record(`global${level++}`, owner);
  return all;
}

function changedSince(before) {
  const now = descriptors();
  const same = (a = [], b = []) => a.length === b.length && a.every((part, index) => Object.is(part, b[index]));
  return [...new Set([...before.keys(), ...now.keys()])].filter((path) => !same(before.get(path), now.get(path)));
}

/** The first look makes a runtime load its lazy globals. */
const settledDescriptors = () => (descriptors(), descriptors());

function withGlobal(value, body) {
  globalThis.AsyncContext = value;
  try {
    body();
  } finally {
    delete globalThis.AsyncContext;
  }
}

const uninstallsCleanly = (options) => () => {
  const before = settledDescriptors();
  const { uninstall } = install({ backing: "patched", ...options });
  const changed = changedSince(before);
  uninstall();
  assert.include(changed, "Promise.prototype.then");
  assert.deepEqual(changedSince(before), []);
  uninstall();
  assert.deepEqual(changedSince(before), []);
};

export default {
  "importing /install changes nothing": () => assert.notProperty(globalThis, "AsyncContext"),

  "uninstall restores every descriptor": uninstallsCleanly({}),

  "uninstall restores every descriptor of listeners by registration": uninstallsCleanly({ listeners: "registration" }),

  "a second install joins the first and patches nothing": installed({}, (_, AsyncContext) => {
    const before = settledDescriptors();
    const second = install();
    assert.equal(second.AsyncContext, AsyncContext);
    assert.equal(second.backing, "patched");
    assert.equal(install({ backing: "patched", awaitDepth: 32, disable: [] }).AsyncContext, AsyncContext);
    assert.deepEqual(changedSince(before), []);
  }),

  "a second install with other options is refused, and names the one in force": installed({ awaitDepth: 40 }, () => {
    assert.throws(() => install({ awaitDepth: 50 }), /already installed with awaitDepth "40"/);
    assert.throws(() => install({ preserve: "stacks" }), /already installed with preserve "order"/);
    assert.throws(() => install({ backing: "engine" }), /already installed with backing "patched"/);
  }),

  "with a native AsyncContext the package steps aside": () => {
    const native = { Variable: class {}, Snapshot: class {} };
    withGlobal(native, () => {
      const before = settledDescriptors();
      const { AsyncContext, backing, uninstall } = install();
      uninstall();
      assert.equal(AsyncContext, native);
      assert.equal(backing, "native");
      assert.deepEqual(changedSince(before), []);
    });
  },

  "a forced backing replaces a native AsyncContext until uninstall": () => {
    const native = { Variable: class {}, Snapshot: class {} };
    withGlobal(native, () => {
      const { AsyncContext, uninstall } = install({ backing: "patched" });
      const during = globalThis.AsyncContext;
      uninstall();
      assert.equal(during, AsyncContext);
      assert.notEqual(during, native);
      assert.equal(globalThis.AsyncContext, native);
    });
  },

  "a disabled patch leaves its API alone": async () => {
    const native = setTimeout;
    await installed({ disable: ["schedulers"] }, async (variable) => {
      assert.equal(setTimeout, native);
      assert.equal(
        await variable.run("mine", () => new Promise((done) => setTimeout(() => done(variable.get())))),
        "default",
      );
    })();
  },

  "turning off the promise patch turns off the await hook too": installed({ disable: ["promise"] }, () => {
    assert.strictEqual(Object.getOwnPropertyDescriptor(Promise.prototype, "constructor").value, Promise);
  }),

  "bad options are refused with their cause, and nothing is installed": () => {
    for (const [options, message] of [
      [{ depth: 1 }, /unknown option "depth"; known: backing, awaitDepth, disable, listeners, AsyncLocalStorage/],
      [{ disable: ["timer"] }, /unknown patch "timer"; known: promise, await, schedulers/],
      [{ disable: "await" }, /disable must be an array/],
      [{ backing: "zone" }, /unknown backing "zone"; known: native, engine, patched/],
      [{ backing: "native" }, /native/],
      [{ listeners: "zone" }, /unknown listeners "zone"; known: dispatch, registration/],
      [{ preserve: "both" }, /unknown preserve "both"; known: order, stacks/],
      [{ AsyncLocalStorage: {} }, /AsyncLocalStorage/],
      ...[-1, 1.5, NaN, Infinity, "8", 10_001].map((awaitDepth) => [
        { awaitDepth },
        /awaitDepth must be an integer from 0 to 10000/,
      ]),
      [null, /options must be an object/],
    ]) {
      assert.throws(() => install(options), TypeError, message);
      assert.notProperty(globalThis, "AsyncContext");
    }
  },
};
