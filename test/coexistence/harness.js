/** The side of coexistence.browser.test.js that runs in a frame. Import it before the library. */
import { assert, config } from "chai";
import { sleep } from "../support/sleep.js";

config.truncateThreshold = 0;

export const libraryIsFirst = !globalThis.AsyncContext;

/** Uncaught errors and rejections. A case that expects one takes it out. */
export const errors = [];
addEventListener("error", ({ message }) => errors.push(message));
addEventListener("unhandledrejection", ({ reason }) => errors.push(`${reason}`));

const { setTimeout: startTask } = globalThis;

export const OWN = "own";
export const DEFAULT = "default";
export const OTHERS = "another task's";
export const IDS = Array.from({ length: 12 }, (_, index) => index + 1);
export const URL_TO_FETCH = "/package.json";

export { sleep };

export async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    assert.isBelow(tries, 2000, `never met: ${condition}`);
    await sleep(4);
  }
}

/**
 * Runs `task(read, id)` for each id at once, each with its id in a variable. `read(place)` looks at the variable.
 * Gives the worst that each place saw: another task's value, or else the default, or else its own.
 */
export async function overlap(task) {
  const variable = new AsyncContext.Variable();
  const seen = {};
  const readerFor = (id) => (place) => {
    const value = variable.get();
    (seen[place] ??= new Set()).add(value === id ? OWN : value === undefined ? DEFAULT : OTHERS);
  };
  const results = await Promise.allSettled(IDS.map((id) => variable.run(id, task, readerFor(id), id)));
  for (const result of results) if (result.status == "rejected") throw result.reason;
  readerFor(undefined)("outside");
  assert.deepEqual([...seen.outside], [OWN], "a task's value reached the code that started the tasks");
  delete seen.outside;
  const worst = (kinds) => [OTHERS, DEFAULT, OWN].find((kind) => kinds.has(kind));
  return Object.fromEntries(Object.entries(seen).map(([place, kinds]) => [place, worst(kinds)]));
}

/** Asserts that exactly these places were reached, and what each saw. */
export async function expectReads(expected, task) {
  const actual = await overlap(task);
  const places = Object.keys({ ...expected, ...actual }).filter((place) => actual[place] != expected[place]);
  assert.isEmpty(places.map((place) => `${place}: ${actual[place]}, not ${expected[place]}`).join("; "));
}

export const own = (places) => Object.fromEntries(places.split(" ").map((place) => [place, OWN]));

/** The platform's own ways of waiting, which no library on the page may spoil. */
function platformCase(differences) {
  const places =
    "primitive async timer shared all fetch then catch finally setTimeout queueMicrotask xhr fileReader dispatch";
  return () => {
    const shared = sleep(5);
    return expectReads({ ...own(places), ...differences }, async (read, id) => {
      const callback = (place, start) => new Promise((resolve) => start(() => resolve(read(place))));
      const target = new EventTarget();
      const request = new XMLHttpRequest();
      request.open("GET", URL_TO_FETCH);

      // The dispatch comes first, because zone.js drains its queue of reactions at the end of one.
      const callbacks = [
        callback(
          "dispatch",
          (done) => (target.addEventListener("ping", done), target.dispatchEvent(new Event("ping"))),
        ),
        callback("finally", (done) => shared.finally(done)),
        callback("then", (done) => shared.then(done)),
        callback("catch", (done) => Promise.reject(new Error()).catch(done)),
        callback("setTimeout", (done) => setTimeout(done, id % 3)),
        callback("queueMicrotask", (done) => queueMicrotask(done)),
        callback("xhr", (done) => (request.addEventListener("load", done), request.send())),
        callback("fileReader", (done) => Object.assign(new FileReader(), { onload: done }).readAsText(new Blob())),
      ];
      for (const [place, wait] of Object.entries({
        primitive: () => id,
        async: async () => void (await null),
        shared: () => shared,
        timer: () => sleep(id % 3),
        fetch: () => fetch(URL_TO_FETCH),
        all: () => Promise.all(callbacks),
      })) {
        await wait();
        read(place);
      }
    });
  };
}

/** Hands the cases to the parent page. They run in order. `differences` amends what the platform's case expects. */
export function offer(libraryCases, differences) {
  const cases = { ...libraryCases, "awaits, timers, requests and events keep tasks apart": platformCase(differences) };
  globalThis.coexistence = {
    errors,
    sentences: Object.keys(cases),
    run: (sentence, done) =>
      startTask(async () => {
        try {
          await cases[sentence]();
          await new Promise((resolve) => startTask(resolve));
          assert.deepEqual(errors.splice(0), []);
          done();
        } catch (error) {
          done(`${error}`);
        }
      }),
  };
}
