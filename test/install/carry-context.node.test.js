import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { carryContext, install } from "async-context-polyfill/install";
import { installed } from "../support/installed.js";

/** Calls its callbacks when it is flushed, as a host's event loop does. */
class Host {
  #waiting = [];
  request(key, ...callbacks) {
    return this.#waiting.push(...callbacks.map((callback) => () => callback.call(this, key)));
  }
  flush() {
    return this.#waiting.splice(0).map((call) => call());
  }
}

describe("carryContext", () => {
  for (const backing of ["patched", "engine"]) {
    it(
      `runs each callback in the context of its call, and not in the host's, on the ${backing} backing`,
      installed({ backing }, (user) => {
        const host = new Host();
        host.request = carryContext(host.request);
        function read(key) {
          return [this === host, key, user.get()];
        }
        assert.equal(
          user.run("a", () => host.request(1, read, read)),
          2,
        );
        host.request(2, read);
        assert.deepEqual(
          user.run("the host's", () => host.flush()),
          [
            [true, 1, "a"],
            [true, 1, "a"],
            [true, 2, "default"],
          ],
        );
      }),
    );
  }

  it("may be called before the install, and passes callbacks on unchanged until then", (t) => {
    const identity = carryContext((callback) => callback);
    assert.equal(identity(Math.max), Math.max);
    const { AsyncContext, uninstall } = install();
    t.after(uninstall);
    const user = new AsyncContext.Variable();
    assert.equal(user.run("a", identity, () => user.get())(), "a");
  });

  it(
    "wraps a constructor, and keeps its name, length and statics",
    installed({}, (user) => {
      class Watcher {
        static kind = "file";
        constructor(callback) {
          this.notify = callback;
        }
      }
      const Carrying = carryContext(Watcher);
      const watcher = user.run("a", () => new Carrying(() => user.get()));
      assert.deepEqual([Carrying.name, Carrying.length, Carrying.kind], ["Watcher", 1, "file"]);
      assert.deepEqual([watcher instanceof Watcher, watcher.notify()], [true, "a"]);
    }),
  );

  it("refuses what is not a function", () => {
    for (const value of [undefined, {}, "setTimeout"]) assert.throws(() => carryContext(value), /needs a function/);
  });
});
