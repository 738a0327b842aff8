import { DEFAULT, expectReads, IDS, libraryIsFirst, offer, OTHERS, OWN, own } from "./harness.js";
import FakeTimers from "@sinonjs/fake-timers";
import { assert } from "chai";

const clock = FakeTimers.install();
const unwrapped = (otherwise) => (libraryIsFirst ? OWN : otherwise);

async function task(read, id) {
  const started = Date.now();
  setTimeout(() => read("callback"), id);
  setTimeout(
    AsyncContext.Snapshot.wrap(() => read("wrapped")),
    id,
  );
  clearTimeout(setTimeout(assert.fail, id));
  await new Promise((resolve) => setTimeout(resolve, 60_000));
  read("await");
  await null;
  read("primitive");
  assert.equal(Date.now() - started, 60_000);
}

offer(
  {
    async "awaits keep their context on a fake clock, and a callback does if the polyfill wraps the fake timer"() {
      const finished = expectReads({ ...own("wrapped await primitive"), callback: unwrapped(DEFAULT) }, task);
      await clock.tickAsync(60_000);
      await finished;
    },

    "limit: a fake timer that the polyfill does not wrap fires in the context of tick": () =>
      expectReads({ ...own("wrapped await primitive"), callback: unwrapped(OTHERS) }, (read, id) => {
        const finished = task(read, id);
        if (id == IDS.at(-1)) clock.tick(60_000);
        return finished;
      }),

    "uninstalling the clock brings real time back"() {
      assert.equal(clock.countTimers(), 0);
      clock.uninstall();
      assert.notProperty(setTimeout, "clock");
    },
  },
  // The clock puts back the timers that it found, which the polyfill has not seen if it came second.
  libraryIsFirst ? { setTimeout: DEFAULT } : {},
);
