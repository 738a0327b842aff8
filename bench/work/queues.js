/**
 * One workload for each patch that keeps a queue or a table. It is given `each`, which calls a function N times, each time
 * in a context of its own. It starts N operations with that, and returns an async function that lets all of them end.
 */
const ignore = () => {};
const eventOf = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));
const waitsFor = (promises) => () => Promise.all(promises);

function gate() {
  let open;
  const promise = new Promise((resolve) => (open = resolve));
  return { promise, open };
}

/** Starts `wait(promise)` N times, for one promise that is resolved at the end. */
const gated = (wait) => (each) => {
  const { promise, open } = gate();
  const ends = each(() => wait(promise));
  return () => (open(), Promise.all(ends));
};

/** A stream that gives no chunk until it is let go. */
function heldSource() {
  const { promise, open } = gate();
  return { open, stream: new ReadableStream({ start: () => promise, pull: (controller) => controller.enqueue(1) }) };
}

export const PORTABLE = {
  "promise: reactions to one promise": { count: 2000, start: gated((promise) => promise.then(ignore)) },
  "await: awaits of one promise": { count: 2000, start: gated(async (promise) => void (await promise)) },
  "streams: queued writes": {
    count: 2000,
    start(each) {
      const { promise, open } = gate();
      const writer = new WritableStream({ start: () => promise, write: ignore }).getWriter();
      const ends = each(() => writer.write(1));
      return () => (open(), Promise.all(ends));
    },
  },
  "streams: queued reads": {
    count: 2000,
    start(each) {
      const { stream, open } = heldSource();
      const reader = stream.getReader();
      const ends = each(() => reader.read());
      return () => (open(), Promise.all(ends));
    },
  },
  "streams: queued transforms": {
    count: 2000,
    start(each) {
      const { readable, writable } = new TransformStream({
        transform: (chunk, controller) => controller.enqueue(chunk),
      });
      const writer = writable.getWriter();
      each(() => writer.write(1));
      return () => Promise.all([writer.close(), readable.pipeTo(new WritableStream())]);
    },
  },
  "streams, fetch: bodies": {
    count: 500,
    start(each) {
      const pull = (controller) => controller.close();
      const responses = each(() => new Response(new ReadableStream({ pull }, { highWaterMark: 0 })));
      return () => Promise.all(responses.map((response) => response.text()));
    },
  },
  "events: listeners of many targets": {
    count: 2000,
    start(each) {
      const targets = each(() => new EventTarget());
      for (const target of targets) target.addEventListener("error", ignore);
      return () => targets.forEach((target) => target.removeEventListener("error", ignore));
    },
  },
  "abort-signal: timeouts and followers": {
    count: 500,
    start(each) {
      const timeouts = each(() => AbortSignal.timeout(1));
      const followers = timeouts.map((timeout) => AbortSignal.any([timeout]));
      const ends = followers.map((follower) => eventOf(follower, "abort"));
      // Node does not stay alive for such a timeout.
      const timer = setInterval(ignore, 1000);
      return () => Promise.all(ends).then(() => (clearInterval(timer), [timeouts, followers]));
    },
  },
};

/** A hidden element of the document, which `finish` empties and removes. */
function inHolder(start) {
  return (each) => {
    const holder = document.body.appendChild(Object.assign(document.createElement("div"), { hidden: true }));
    const finish = start(each, holder);
    return async () => (await finish(), holder.remove());
  };
}

const create = (tag, properties) => Object.assign(document.createElement(tag), properties);
const IMAGE = "data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs=";
const styleLink = () => create("link", { rel: "stylesheet", media: "print", href: "data:text/css," });
const loadOf = (element) => new Promise((resolve) => (element.onload = element.onerror = resolve));

export const PAGE = {
  "schedulers: timers": {
    count: 2000,
    start(each) {
      const ids = each(() => setTimeout(ignore, 3_600_000));
      return () => ids.forEach(clearTimeout);
    },
  },
  "events: handlers": {
    count: 2000,
    start(each) {
      const readers = each(() => Object.assign(new FileReader(), { onload: ignore }));
      return () => readers.forEach((reader) => (reader.onload = null));
    },
  },
  "xhr: requests": {
    count: 100,
    start: (each) =>
      waitsFor(
        each(() => {
          const request = new XMLHttpRequest();
          request.open("GET", "data:,");
          request.send();
          return eventOf(request, "loadend");
        }),
      ),
  },
  "file-reader: reads": {
    count: 100,
    start(each) {
      const blob = new Blob(["text"]);
      const read = (reader = new FileReader()) => (reader.readAsText(blob), eventOf(reader, "loadend"));
      return waitsFor(each(() => read()));
    },
  },
  "indexeddb: requests of one transaction": {
    count: 300,
    async prepare() {
      const request = indexedDB.open("queues");
      request.onupgradeneeded = () => request.result.createObjectStore("items");
      return (await eventOf(request, "success")).target.result;
    },
    start(each, database) {
      const store = database.transaction("items").objectStore("items");
      return waitsFor(each(() => eventOf(store.get(1), "success")));
    },
  },
  "loads: images from markup": {
    count: 200,
    start: inHolder((each, holder) =>
      waitsFor(each(() => (holder.insertAdjacentHTML("beforeend", `<img src="${IMAGE}">`), loadOf(holder.lastChild)))),
    ),
  },
  "loads: links of one parent": {
    count: 100,
    start: inHolder((each, holder) => waitsFor(each(() => loadOf(holder.appendChild(styleLink()))))),
  },
  "loads: insertions while elements wait": {
    count: 1000,
    start: inHolder((each, holder) => {
      const waiting = each(styleLink);
      each(() => holder.append(create("p")));
      return () => waiting.length;
    }),
  },
  "frames: shadow roots": {
    count: 2000,
    start(each) {
      const roots = each(() => create("div").attachShadow({ mode: "open" }));
      return () => roots.length;
    },
  },
  "animations: cancels": {
    count: 200,
    start: inHolder((each, holder) => {
      const cancel = (animation) => (animation.cancel(), eventOf(animation, "cancel"));
      return waitsFor(each(() => cancel(holder.appendChild(create("p")).animate({ opacity: [0, 1] }, 60_000))));
    }),
  },
  "playback: changes of one volume": {
    count: 500,
    start(each) {
      const audio = new Audio();
      let left = each((index) => (audio.volume = index % 2 ? 0.25 : 0.5)).length;
      return waitsFor([new Promise((resolve) => (audio.onvolumechange = () => --left || resolve()))]);
    },
  },
  "toggles: details elements": {
    count: 200,
    start: (each) => waitsFor(each(() => eventOf(create("details", { open: true }), "toggle"))),
  },
  "custom-elements: resets of one form": {
    count: 500,
    prepare() {
      class Field extends HTMLElement {
        static formAssociated = true;
        formResetCallback() {}
      }
      customElements.define("x-field", Field);
    },
    start: inHolder((each, holder) => {
      holder.innerHTML = '<form><x-field></x-field><button type="reset"></button></form>';
      each(() => holder.firstChild.lastChild.click());
      return ignore;
    }),
  },
};

const ALL = { ...PORTABLE, ...PAGE };

let prepared, finish;

/** The steps of a measurement, which bench/scaling.mjs calls in turn. */
export const steps = {
  prepare: async (name) => void (prepared = await ALL[name].prepare?.()),
  /** If asked, gives the size of the heap before any operation has had a task in which to end. */
  start(name, count, isWeighed) {
    const variable = globalThis.AsyncContext && new AsyncContext.Variable();
    const call = (fn, index) => (variable ? variable.run(index, fn, index) : fn(index));
    finish = ALL[name].start((fn) => Array.from({ length: count }, (_, index) => call(fn, index)), prepared);
    if (isWeighed) return steps.weigh();
  },
  weigh() {
    globalThis.gc();
    return globalThis.process?.memoryUsage().heapUsed ?? performance.memory.usedJSHeapSize;
  },
  async finish() {
    await finish();
    finish = undefined;
  },
};
