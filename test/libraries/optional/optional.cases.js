/** Each case starts in a realm that has no `AsyncContext`, and leaves it so. */
import { install } from "async-context-polyfill/install";
import { AsyncContext } from "async-context-polyfill/optional";
import { assert } from "chai";
import { sleep } from "../../support/sleep.js";

const variable = () => new AsyncContext.Variable({ defaultValue: "default" });

/** Runs `body` under an installation, and gives it the installed namespace. */
async function onceInstalled(options, body) {
  const installation = install(options);
  try {
    await body(installation.AsyncContext);
  } finally {
    installation.uninstall();
  }
}

/** What two overlapping tasks read after a timer, and after an await of a primitive. */
function overlappingReads(user) {
  async function task(delay) {
    await sleep(delay);
    const first = user.get();
    await null;
    return [first, user.get()];
  }
  return Promise.all([user.run("a", task, 5), user.run("b", task, 0)]).then((reads) => reads.join());
}

const withNoInstall = {
  "it defines no global"() {
    variable().run("a", () => new AsyncContext.Snapshot());
    assert.notProperty(globalThis, "AsyncContext");
  },

  "a value lasts for the synchronous part of its run, and a throw ends it too"() {
    const [user, locale] = [variable(), variable()];
    const read = () => [user.get(), locale.get()];
    const inner = () => [user.run("b", read), locale.run("fr", read), user.run(undefined, read), read()];
    assert.deepEqual(user.run("a", inner), [
      ["b", "default"],
      ["a", "fr"],
      [undefined, "default"],
      ["a", "default"],
    ]);
    assert.throws(() => user.run("a", JSON.parse, "{"), SyntaxError);
    assert.equal(user.get(), "default");
  },

  async "a later read gives the default"() {
    assert.equal(await overlappingReads(variable()), "default,default,default,default");
  },

  "a variable has its name, and run passes arguments and the result"() {
    assert.deepEqual([new AsyncContext.Variable({ name: "user" }).name, variable().name], ["user", ""]);
    assert.equal(variable().run("a", Math.max, 1, 2), 2);
  },

  async "a snapshot and a wrapped function bring values back, and hide their caller's"() {
    const [user, locale] = [variable(), variable()];
    function read(first, second) {
      return [user.get(), locale.get(), this, first, second];
    }
    const [snapshot, wrapped] = user.run("a", () => [new AsyncContext.Snapshot(), AsyncContext.Snapshot.wrap(read)]);
    await sleep(0);
    locale.run("fr", () => {
      assert.deepEqual(snapshot.run(read, 1, 2), ["a", "default", undefined, 1, 2]);
      assert.deepEqual(wrapped.call("self", 1, 2), ["a", "default", "self", 1, 2]);
    });
    assert.equal(wrapped.length, 2);
    assert.throws(() => AsyncContext.Snapshot.wrap("text"), TypeError, "needs a function");
  },
};

const withLateInstall = (options) => ({
  async "a variable that was made and used earlier flows across await"() {
    const user = variable();
    user.run("early", () => user.get());
    await onceInstalled(options, async () => assert.equal(await overlappingReads(user), "a,a,b,b"));
    assert.equal(await overlappingReads(user), "default,default,default,default");
    await onceInstalled(options, async () => assert.equal(await overlappingReads(user), "a,a,b,b"));
  },

  "the library's snapshots and the app's each hold the variables of both": () =>
    onceInstalled(options, (Installed) => {
      const [library, app] = [variable(), new Installed.Variable()];
      const inBoth = (value, fn) => library.run(value, () => app.run(value, fn));
      for (const { Snapshot } of [AsyncContext, Installed]) {
        const wrapped = inBoth("a", () => Snapshot.wrap(() => [library.get(), app.get()]));
        assert.deepEqual(inBoth("b", wrapped), ["a", "a"]);
      }
    }),

  "a snapshot from before the install keeps its values, and hides the app's"() {
    const library = variable();
    const snapshot = library.run("early", () => new AsyncContext.Snapshot());
    return onceInstalled(options, async (Installed) => {
      const app = new Installed.Variable({ defaultValue: "default" });
      const read = () => [library.get(), app.get()];
      const readTwice = async () => [...read(), ...(await sleep(0), read())];
      const reads = await library.run("b", () => app.run("b", () => snapshot.run(readTwice)));
      assert.deepEqual(reads, ["early", "default", "early", "default"]);
    });
  },

  async "a run that is under way during the install keeps its value, which does not outlast it"() {
    const user = variable();
    let readInside;
    const finished = user.run("a", onceInstalled, options, () => {
      readInside = user.get();
      return sleep(1);
    });
    assert.deepEqual([readInside, user.get()], ["a", "default"]);
    await finished;
  },
});

const titled = (title, cases) => Object.entries(cases).map(([sentence, run]) => [`${title}, ${sentence}`, run]);

export default Object.fromEntries([
  ...titled("with no install", withNoInstall),
  ...titled("after a late install", withLateInstall({})),
  ...titled("after a late install with options", withLateInstall({ backing: "patched", awaitDepth: 4 })),
]);
