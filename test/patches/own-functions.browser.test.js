/** The browser calls the page's own functions wherever it can, so that stacks and long animation frames name them. */
import { assert } from "chai";
import { loadFrame, runIn, SCRIPT_TAG } from "../support/frame.js";

afterEach(() => document.querySelectorAll("iframe").forEach((frame) => frame.remove()));

/** Each way has the browser call `callback` later. */
const WAYS = `<script>
  function request(listen) {
    const xhr = new XMLHttpRequest();
    listen(xhr);
    xhr.open("GET", "/package.json");
    xhr.send();
  }
  function post(listen) {
    const { port1, port2 } = new MessageChannel();
    listen(port1);
    port1.start();
    port2.postMessage("");
  }
  const gif = "data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs=";
  var ways = {
    "a request's handler": (callback) => request((xhr) => (xhr.onload = callback)),
    "a request's listener": (callback) => request((xhr) => xhr.addEventListener("load", callback)),
    "a listener for one event": (callback) => request((xhr) => xhr.addEventListener("load", callback, { once: true })),
    "an image's handler": (callback) => Object.assign(new Image(), { onload: callback, src: gif }),
    "a database's handler": (callback) => (indexedDB.deleteDatabase("absent").onsuccess = callback),
    "a timer": (callback) => setTimeout(callback),
    "a microtask": (callback) => queueMicrotask(callback),
    "a port's handler": (callback) => post((port) => (port.onmessage = callback)),
    "a port's listener": (callback) => post((port) => port.addEventListener("message", callback)),
    "a performance observer"(callback) {
      new PerformanceObserver(callback).observe({ type: "mark" });
      performance.mark("mark");
    },
  };
  if (self.scheduler) ways["a posted task"] = (callback) => scheduler.postTask(callback);
</script>`;

/** The names of the ways whose callback has a frame of the polyfill beneath it. */
async function wrappedWays(isInContext) {
  const wrapped = [];
  for (const [name, start] of Object.entries(self.ways)) {
    const stack = await new Promise((resolve) => {
      const begin = () => start(() => resolve(new Error().stack));
      setTimeout(isInContext ? () => new AsyncContext.Variable().run("task", begin) : begin);
    });
    // Firefox goes on with the frames that scheduled the callback.
    if (/async-context\.min\.js/.test(stack.split(/^.*\*/m)[0])) wrapped.push(name);
  }
  return wrapped;
}

describe("a callback", () => {
  it("from outside a context is called by the browser itself", async () => {
    assert.deepEqual(await runIn(await loadFrame(SCRIPT_TAG + WAYS), wrappedWays, false), []);
  });

  it("from a context is wrapped only if it has to run in that context", async () => {
    const page = await loadFrame(SCRIPT_TAG + WAYS);
    const carriers = Object.keys(page.ways).filter((name) => !/port|observer/.test(name));
    assert.deepEqual(await runIn(page, wrappedWays, true), carriers);
  });
});

/** Adds, removes and replaces the listeners of a reader at random, also from those listeners. Gives the calls in order. */
async function shuffleListeners(seeds) {
  const variable = self.AsyncContext && new AsyncContext.Variable();

  async function play(seed) {
    let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
    const random = (below) => ((state = Math.imul(state, 1664525) + 1013904223) >>> 8) % below;
    const reader = new FileReader();
    const calls = [];
    let [task, controller] = [undefined, new AbortController()];

    const listeners = [0, 1, 2, 3].map(
      (id) =>
        function (event) {
          calls.push(id, this === reader && (!variable || variable.get() === task));
          if (random(3) == 0) change();
          if (random(20) == 0) event.stopImmediatePropagation();
        },
    );
    const any = () => listeners[random(listeners.length)];
    const changes = [
      () => reader.addEventListener("load", any()),
      () => reader.addEventListener("load", any(), { capture: !random(3), once: !random(2) }),
      () => reader.addEventListener("load", any(), { signal: controller.signal }),
      () => reader.removeEventListener("load", any(), !random(3)),
      () => (reader.onload = random(4) ? any() : null),
      () => calls.push(`handler ${listeners.indexOf(reader.onload)}`),
      () => random(3) || (controller.abort(), (controller = new AbortController())),
    ];
    const change = () => changes[random(changes.length)]();

    for (let round = 0; round < 6; round++) {
      for (let count = random(5); count; count--) change();
      task = round > 1 && random(2) ? `task ${round}` : undefined;
      const read = () => reader.readAsText(new Blob(["text"]));
      if (variable && task) variable.run(task, read);
      else read();
      await new Promise((resolve) => (reader.onloadend = () => setTimeout(resolve)));
    }
    return calls.join();
  }
  return Promise.all(Array.from({ length: seeds }, (_, seed) => play(seed)));
}

describe("listeners that are wrapped late", () => {
  it("are called as they are with no polyfill, and in the context of their event", async () => {
    const expected = await runIn(await loadFrame(""), shuffleListeners, 100);
    assert.isAbove(expected.join().length, 3000);
    assert.deepEqual(await runIn(await loadFrame(SCRIPT_TAG), shuffleListeners, 100), expected);
  });
});
