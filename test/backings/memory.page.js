/**
 * Each case does some work in a context, through `inContext`, and returns the handles that a program might keep.
 * `retainers` then forces collections and names the cases whose context's value is still alive.
 */
import { sleep } from "../support/sleep.js";

const event = (target, type) =>
  new Promise((resolve) => target.addEventListener(type, () => resolve(), { once: true }));

const oneChunk = () =>
  new ReadableStream({
    pull(controller) {
      controller.enqueue(new Uint8Array(1));
      controller.close();
    },
  });

const cases = {
  "a timer that has fired": async (inContext) => [inContext(() => setTimeout(() => {})), await sleep(5)],

  "a timer that was cleared"(inContext) {
    const handles = inContext(() => [setTimeout(() => {}, 1e6), setInterval(() => {}, 1e6)]);
    handles.forEach((handle) => clearTimeout(handle));
    return handles;
  },

  async "settled promises"(inContext) {
    const shared = sleep();
    const promises = inContext(() => [
      shared.then(() => {}),
      (async () => void (await shared))(),
      Promise.all([shared, 1]),
    ]);
    await Promise.all(promises);
    return [shared, promises];
  },

  async "a finished fetch"(inContext) {
    return inContext(async () => {
      const response = await fetch("/data");
      await response.text();
      return response;
    });
  },

  async "a finished XMLHttpRequest"(inContext) {
    const request = new XMLHttpRequest();
    request.onload = request.upload.onload = () => {};
    request.open("POST", "/data");
    inContext(() => request.send("body"));
    await event(request, "loadend");
    return request;
  },

  async "an aborted XMLHttpRequest"(inContext) {
    const request = new XMLHttpRequest();
    request.open("GET", "/data");
    inContext(() => request.send());
    request.abort();
    return request;
  },

  async "a finished FileReader"(inContext) {
    const reader = new FileReader();
    inContext(() => reader.readAsText(new Blob(["text"])));
    await event(reader, "loadend");
    return reader;
  },

  async "an image and a script that have loaded or failed"(inContext) {
    const elements = inContext(() =>
      ["img", "script"].map((name) =>
        document.body.appendChild(Object.assign(document.createElement(name), { src: "/data" })),
      ),
    );
    await Promise.all([event(elements[0], "error"), event(elements[1], "load")]);
    return elements;
  },

  async "a finished animation"(inContext) {
    const animation = inContext(() => document.body.animate({ opacity: [0, 1] }, 1));
    await event(animation, "finish");
    return animation;
  },

  async "a loaded frame"(inContext) {
    const frame = inContext(() =>
      document.body.appendChild(Object.assign(document.createElement("iframe"), { srcdoc: "text" })),
    );
    await event(frame, "load");
    return frame;
  },

  "a script that was never inserted": (inContext) =>
    inContext(() => Object.assign(document.createElement("script"), { src: "/data" })),

  async "a finished IndexedDB request"(inContext) {
    const request = inContext(() => indexedDB.open("memory"));
    await event(request, "success");
    return request;
  },

  async "a signal that has timed out"(inContext) {
    const signals = inContext(() => [AbortSignal.timeout(1)].flatMap((signal) => [signal, AbortSignal.any([signal])]));
    await event(signals[1], "abort");
    return signals;
  },

  "a stream that was read to its end": (inContext) =>
    inContext(async () => {
      const stream = oneChunk();
      const reader = stream.getReader();
      while (!(await reader.read()).done);
      return [stream, reader];
    }),

  "a stream that was cancelled": (inContext) =>
    inContext(async () => {
      const stream = new ReadableStream({ pull() {} });
      await stream.cancel();
      return stream;
    }),

  "a finished pipe": (inContext) =>
    inContext(async () => {
      const streams = [
        oneChunk(),
        new TransformStream({ transform: (chunk, controller) => controller.enqueue(chunk) }),
        new WritableStream({ write() {} }),
      ];
      await streams[0].pipeThrough(streams[1]).pipeTo(streams[2]);
      return streams;
    }),

  "a removed listener"(inContext) {
    const target = new EventTarget();
    const controller = new AbortController();
    const [removed, once, signalled] = [() => {}, () => {}, () => {}];
    inContext(() => {
      target.addEventListener("load", removed);
      target.addEventListener("load", once, { once: true });
      target.addEventListener("load", signalled, { signal: controller.signal });
    });
    target.dispatchEvent(new Event("load"));
    target.removeEventListener("load", removed);
    controller.abort();
    return [target, controller, removed, once, signalled];
  },

  "a listener that was removed while its signal lives on"(inContext) {
    const target = new EventTarget();
    const controller = new AbortController();
    const listener = () => {};
    inContext(() => target.addEventListener("load", listener, { signal: controller.signal }));
    target.removeEventListener("load", listener);
    return [target, controller, listener];
  },

  "a shadowed value": (inContext, variable) =>
    inContext(() => variable.run("shadow", () => new AsyncContext.Snapshot())),

  "control: a snapshot": (inContext) => inContext(() => new AsyncContext.Snapshot()),
  "control: a pending timer": (inContext) => inContext(() => setTimeout(() => {}, 1e6)),
};

export async function retainers() {
  const variable = new AsyncContext.Variable();
  const values = {};
  const kept = [];
  for (const [name, body] of Object.entries(cases)) {
    const inContext = (fn) => variable.run((values[name] = new WeakRef({})).deref(), fn);
    kept.push(await body(inContext, variable));
  }
  for (let round = 0; round < 5; round++) {
    await sleep(10);
    await globalThis.gc({ execution: "async" });
  }
  return { alive: Object.keys(values).filter((name) => values[name].deref()), kept: kept.length };
}
