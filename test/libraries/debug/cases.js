/** Cases for any runtime. `MODE` says how the bundle follows an `await`: "order", "stacks", "compiled" or "engine". */
/* global MODE */
import { explain } from "async-context-polyfill/debug";
import { patchThenable } from "async-context-polyfill/thenables";
import { assert, config } from "chai";
import { warningsOf } from "../support.js";

config.truncateThreshold = 0;

const user = new AsyncContext.Variable({ name: "user", defaultValue: "nobody" });
const pause = (milliseconds = 1) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Each hop as its kind and the name of the function that began it. */
const summary = ({ hops }) =>
  hops.map(({ kind, site }) => [kind, site?.match(/([a-z]+)\d*(?= \(|@)/i)?.[1]].join(" ").trim());

async function withGlobal(name, value, body) {
  const original = globalThis[name];
  globalThis[name] = value;
  try {
    return body();
  } finally {
    globalThis[name] = original;
  }
}

async function awaitTooOften(read) {
  for (let count = 0; count < 200; count++) await null;
  const first = read();
  await pause();
  return [first, read()];
}

const everywhere = {
  async "a value comes with the stack of its run, and with whether that has ended"() {
    function logIn() {
      return [user.run("ada", async () => [explain(user), (await pause(20), explain(user))])];
    }
    const [during, after] = await logIn()[0];
    assert.include(during, { name: "user", value: "ada", reason: "run" });
    assert.match(during.run.stack[0], /logIn/);
    assert.deepEqual([during.run.hasEnded, during.hops, after.run.hasEnded], [false, [], true]);
    assert.isAtLeast(after.run.endedMsAgo, 10);
    assert.match(`${after}`, /^user is "ada"\.\n(.*\n)?It was set by a run that returned \d+ ms ago:\n {4}at .*logIn/);
  },

  async "each variable has its own run, and only the hops since that"() {
    const other = new AsyncContext.Variable();
    const [outer, inner] = await new Promise((resolve) => {
      function first() {
        setTimeout(second);
      }
      function second() {
        other.run(1, third);
      }
      function third() {
        queueMicrotask(() => resolve([explain(user), explain(other)]));
      }
      user.run("ada", first);
    });
    assert.deepEqual(summary(outer), ["setTimeout first", "queueMicrotask third"]);
    assert.deepEqual(summary(inner), ["queueMicrotask third"]);
    assert.match(inner.run.stack[0], /second/);
  },

  async "a then and a wrapped function are hops"() {
    const wrapped = await user.run("ada", function chain() {
      const promise = pause().then(function keep() {
        return [AsyncContext.Snapshot.wrap(() => explain(user))][0];
      });
      return promise;
    });
    assert.deepEqual(summary(wrapped()), ["then chain", "Snapshot.wrap keep"]);
  },

  async "a default says that no run leads here, also right after one"() {
    await user.run("ada", pause);
    assert.include(explain(user), { value: "nobody", reason: "no-run", omittedHops: 0 });
    assert.match(`${explain(user)}`, /^user is "nobody", its default\.\nNo run of it leads to this code/);
  },

  async "a long task keeps only its latest hops"() {
    const { hops, omittedHops } = await new Promise((resolve) => {
      const poll = (left) => queueMicrotask(() => (left ? poll(left - 1) : resolve(explain(user))));
      user.run("ada", poll, 499);
    });
    assert.deepEqual([hops.length, omittedHops], [20, 480]);
  },

  "the text runs none of a value's code"() {
    const value = new Proxy({}, { get: () => assert.fail("the value was asked") });
    assert.match(`${user.run(value, explain, user)}`, /^user is an object/);
  },

  "what is no variable is refused"() {
    assert.throws(() => explain({ get() {} }), TypeError, "explain needs an AsyncContext.Variable");
  },

  async "a right program gets no warning"() {
    const { setTimeout: original } = globalThis;
    const warnings = await warningsOf(async () => {
      const shared = pause(5);
      const outside = shared.then(() => awaitTooOften(() => user.get()));
      const awaiter = (async () => (await shared, awaitTooOften(() => user.get())))();
      await user.run("ada", async () => {
        for (let count = 0; count < 200; count++) await user.get();
        await Promise.all([shared, outside, awaiter, Promise.reject(new Error()).catch(() => {})]);
      });
      const passOn = (...args) => original(...args);
      await withGlobal("setTimeout", passOn, () => user.run("ada", () => {}));
      await withGlobal("Promise", class extends Promise {}, () => user.run("ada", () => {}));
    });
    assert.deepEqual(warnings, []);
  },

  async "a replaced Promise is reported once, until patchThenable covers it"() {
    class Library {
      then() {}
    }
    const twoRuns = () => withGlobal("Promise", Library, () => [1, 2].map(() => user.run("ada", () => {})));
    const warnings = await warningsOf(twoRuns);
    assert.lengthOf(warnings, 1);
    assert.match(warnings[0], /Promise has been replaced.*patchThenable.*docs\/debug\.md#replaced-promise/);
    patchThenable(Library);
    assert.deepEqual(await warningsOf(twoRuns), []);
  },

  async "a scheduler that bypasses the polyfill is reported once"() {
    const fake = () => 1;
    const twoRuns = () => withGlobal("setInterval", fake, () => [1, 2].map(() => user.run("ada", () => {})));
    const warnings = await warningsOf(twoRuns);
    assert.lengthOf(warnings, 1);
    assert.match(warnings[0], /setInterval has been replaced.*docs\/debug\.md#replaced-scheduler/);
  },
};

const withAwaitSites = {
  async "branches of one run, which await one promise, have trails of their own"() {
    const shared = pause(10);
    async function left() {
      await pause();
      await shared;
      return explain(user);
    }
    async function right() {
      await pause();
      await pause();
      await shared;
      return explain(user);
    }
    const [ofLeft, ofRight] = await user.run("ada", () => Promise.all([left(), right()]));
    assert.deepEqual(summary(ofLeft), ["await left", "await left"]);
    assert.deepEqual(summary(ofRight), ["await right", "await right", "await right"]);
    assert.equal(new Set(ofRight.hops.map(({ site }) => site)).size, 3);
  },
};

const withDepthLimit = {
  async "a read that the depth limit loses is explained, and reported once for each call site"() {
    let reads, explained;
    const warnings = await warningsOf(async () => {
      function readUser() {
        return [user.get()][0];
      }
      reads = await user.run("ada", awaitTooOften, readUser);
      explained = await user.run("ada", awaitTooOften, () => explain(user));
    });
    assert.deepEqual(reads, ["nobody", "nobody"], "the debug entry changes no read");
    assert.lengthOf(warnings, 1);
    assert.match(warnings[0], /more than 32 awaits.*Raise awaitDepth.*docs\/debug\.md#depth-limit\n.*readUser/);
    assert.include(explained[0], { value: "nobody", reason: "depth-limit" });
    assert.isTrue(explained[0].run.hasEnded);
  },
};

const saysWhatItMisses = (pattern) => ({
  async "it says what it cannot see"() {
    const explanation = await user.run("ada", async () => (await pause(), explain(user)));
    assert.include(explanation, { value: "ada", reason: "run" });
    assert.match(`${explanation}`, pattern);
  },
});

const lacksAwaitSites = saysWhatItMisses(/only where the plugin has compiled it/);

const inPage = {
  async "a request's event is a hop, with the site of its send"() {
    const explanation = await new Promise((resolve) =>
      user.run("ada", function load() {
        const request = new XMLHttpRequest();
        request.onload = () => resolve(explain(user));
        request.open("GET", "/");
        request.send();
      }),
    );
    assert.deepEqual(summary(explanation), ["load event load"]);
  },

  async "a default in a message's listener names the event, also after a timer"() {
    const { port1, port2 } = new MessageChannel();
    const explanation = await new Promise((resolve) =>
      user.run("ada", () => {
        port1.onmessage = () => void setTimeout(() => resolve(explain(user)));
        port2.postMessage(0);
      }),
    );
    assert.include(explanation, { value: "nobody", reason: "empty-event" });
    assert.match(`${explanation}`, /"message" event, which starts in the empty context[^]*setTimeout at /);
  },
};

export default {
  ...everywhere,
  ...(globalThis.document && inPage),
  ...{
    order: {
      ...withDepthLimit,
      ...(globalThis.navigator.vendor?.startsWith("Apple") ? lacksAwaitSites : withAwaitSites),
    },
    stacks: { ...withDepthLimit, ...lacksAwaitSites },
    compiled: withAwaitSites,
    engine: saysWhatItMisses(/AsyncLocalStorage carries the context[^]*steps that could not be seen/),
  }[MODE],
};
