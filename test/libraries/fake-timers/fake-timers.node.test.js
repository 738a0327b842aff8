import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe, it } from "node:test";
import { ROOT } from "../../support/bundle.js";

const ENTRY = "async-context-polyfill/fake-timers";

/** Runs `scenario` in a process of its own, since a fake clock stops the test runner's timers too. */
function inNode(backing, scenario) {
  const source = `
    import { install } from "async-context-polyfill/install";
    globalThis.requestAnimationFrame = globalThis.requestIdleCallback = (callback) => setTimeout(callback);
    const { default: FakeTimers } = await import("@sinonjs/fake-timers");
    const { AsyncContext } = install({ backing: "${backing}" });
    const user = new AsyncContext.Variable({ defaultValue: "nobody" });
    const load = () => import("${ENTRY}");
    console.log(JSON.stringify(await (${scenario})({ FakeTimers, user, load })));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", source], { cwd: ROOT }));
}

for (const backing of ["engine", "patched"]) {
  describe(`the fake timers' entry, on the ${backing} backing`, () => {
    it("runs each kind of callback in the context that scheduled it, with one function faked or all", () => {
      const reads = inNode(backing, async ({ FakeTimers, user, load }) => {
        await load();
        const reads = [];
        const names = ["setTimeout", "setInterval", "setImmediate", "queueMicrotask", "nextTick"];
        for (const name of [...names, "requestAnimationFrame", "requestIdleCallback"]) {
          for (const toFake of [[name], undefined]) {
            const clock = FakeTimers.install(toFake && { toFake });
            const seen = new Set();
            const schedule = () => (name == "nextTick" ? process : globalThis)[name](() => seen.add(user.get()), 60);
            user.run("ada", schedule);
            schedule();
            user.run("the test", () => clock.tick(200));
            clock.uninstall();
            reads.push(`${name}: ${[...seen]}`);
          }
        }
        return reads;
      });
      assert.equal(reads.length, 14);
      for (const read of reads) assert.match(read, /: ada,nobody$/);
    });

    it("follows a clock from createClock, and one that is installed on another object", () => {
      const reads = inNode(backing, async ({ FakeTimers, user, load }) => {
        await load();
        const host = { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate, clearImmediate, Date };
        const other = FakeTimers.withGlobal(host);
        const [created, foreign, installed] = [FakeTimers.createClock(), other.createClock(), other.install()];
        return [
          [created, created, "queueMicrotask", "nextTick", "requestAnimationFrame", "requestIdleCallback"],
          [foreign, foreign],
          [installed, host],
        ].flatMap(([clock, owner, ...more]) =>
          ["setTimeout", "setInterval", "setImmediate", ...more].map((name) => {
            let read;
            user.run("ada", () => owner[name](() => (read ??= user.get()), 60));
            user.run("the test", () => clock.tick(100));
            return read;
          }),
        );
      });
      assert.deepEqual(reads, Array(13).fill("ada"));
    });

    it("leaves a clock's members, and other objects, as they were", () => {
      const [before, after] = inNode(backing, async ({ FakeTimers, load }) => {
        function look() {
          const plain = {};
          plain.runToFrame = 1;
          const inherited = [];
          for (const key in {}) inherited.push(key);
          return [Object.keys(FakeTimers.createClock()), Object.getOwnPropertyDescriptors(plain), inherited];
        }
        return [look(), (await load(), look())];
      });
      assert.deepEqual(after, before);
    });

    it("takes up a clock that was installed before it, where the advancer's value was read until then", () => {
      const reads = inNode(backing, async ({ FakeTimers, user, load }) => {
        const clock = FakeTimers.install({ toFake: ["setTimeout"] });
        const reads = [];
        const set = () => user.run("ada", () => clock.setTimeout(() => reads.push(user.get())));
        set();
        await load();
        set();
        user.run("the test", () => clock.runAll());
        return reads;
      });
      assert.deepEqual(reads, ["the test", "ada"]);
    });

    it("leaves the globals' values, a timer's arguments and handle, and real timers as they were", () => {
      const checks = inNode(backing, async ({ FakeTimers, user, load }) => {
        const [real, keys] = [setTimeout, `${Object.keys(globalThis)}`];
        await load();
        const checks = { same: setTimeout === real, enumerable: `${Object.keys(globalThis)}` === keys };
        const clock = FakeTimers.install();
        setTimeout((...args) => (checks.arguments = `${args}` === "1,2"), 1, 1, 2);
        clearTimeout(setTimeout(() => (checks.cleared = false), 1));
        checks.cleared = true;
        clock.runAll();
        const method = clock.setTimeout;
        checks.wrappedOnce = setTimeout.clock.setTimeout === method;
        try {
          setTimeout();
        } catch (error) {
          checks.clocksOwnError = /Callback must be provided/.test(error.message);
        }
        clock.uninstall();
        checks.restored = setTimeout === real;
        const read = () => new Promise((resolve) => setTimeout(() => resolve(user.get())));
        checks.realTimer = (await user.run("ada", read)) === "ada";
        return checks;
      });
      const names = [
        "same",
        "enumerable",
        "arguments",
        "cleared",
        "wrappedOnce",
        "clocksOwnError",
        "restored",
        "realTimer",
      ];
      assert.deepEqual(checks, Object.fromEntries(names.map((name) => [name, true])));
    });
  });
}
