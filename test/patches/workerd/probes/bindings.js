/* global FixedLengthStream, IdentityTransformStream */
import { connect } from "cloudflare:sockets";
import { tracing, waitUntil, withEnv, withEnvAndExports, withExports } from "cloudflare:workers";
import { elsewhere, post, read, readsAfter, readTwice, receive, startsEmpty } from "./reads.js";

/** The reads after each of `starts`, one after the other. */
async function readsAfterEach(...starts) {
  const reads = [];
  for (const start of starts) reads.push(await readsAfter(start));
  return reads;
}

const readOn = (target, type) => new Promise((resolve) => target.addEventListener(type, () => resolve(read())));

const LOADED = {
  compatibilityDate: "2026-04-01",
  mainModule: "main.js",
  modules: { "main.js": "export default { fetch: () => new Response() };" },
  globalOutbound: null,
};

export default {
  Cache: {
    "open, put, match and delete": (_env, id) => {
      const url = `http://cache/${id}`;
      return readsAfterEach(
        () => caches.open("named"),
        () => caches.default.put(url, new Response(id, { headers: { "Cache-Control": "max-age=60" } })),
        () => caches.default.match(url),
        () => caches.default.delete(url),
      );
    },
  },
  KV: {
    "put, get, getWithMetadata, list and delete": ({ KV }, id) =>
      readsAfterEach(
        () => KV.put(id, id),
        () => KV.get(id),
        () => KV.getWithMetadata(id),
        () => KV.list(),
        () => KV.delete(id),
      ),
  },
  D1: {
    "first, run, all, raw, batch, exec and sessions": ({ D1 }) => {
      const query = D1.prepare("SELECT ?").bind(1);
      return readsAfterEach(
        ...["first", "run", "all", "raw"].map((method) => () => query[method]()),
        () => D1.batch([query]),
        () => D1.exec("SELECT 1"),
        () => D1.withSession().prepare("SELECT 1").first(),
      );
    },
  },
  R2: {
    "put, head, get, a body, list and delete": ({ R2 }, id) =>
      readsAfterEach(
        () => R2.put(id, id),
        () => R2.head(id),
        () => R2.get(id).then((object) => object.text()),
        () => R2.list(),
        () => R2.delete(id),
      ),
    async "multipart uploads"({ R2 }, id) {
      const upload = await R2.createMultipartUpload(id);
      const reads = [read()];
      const part = await upload.uploadPart(1, id);
      reads.push(read());
      await upload.complete([part]);
      return [reads, read(), await readsAfter(async () => (await R2.createMultipartUpload(id)).abort())];
    },
  },
  "Rate limits": {
    limit: ({ LIMITER }, key) => readsAfter(() => LIMITER.limit({ key })),
  },
  Sockets: {
    async "opened, write, read, close and closed"({ ORIGIN }) {
      const socket = connect(new URL(ORIGIN).host);
      const writer = socket.writable.getWriter();
      const reader = socket.readable.getReader();
      const opened = await readsAfter(() => socket.opened);
      await writer.write(new TextEncoder().encode("GET /text HTTP/1.1\r\nHost: loopback\r\n\r\n"));
      const written = read();
      await reader.read();
      const received = read();
      writer.releaseLock();
      reader.releaseLock();
      await socket.close();
      return [opened, written, received, read(), await readsAfter(() => socket.closed)];
    },
  },
  "Worker loader": {
    "a loaded worker's fetch": ({ LOADER }) =>
      readsAfter(() =>
        LOADER.get("shared", () => LOADED)
          .getEntrypoint()
          .fetch("http://loaded/"),
      ),
  },
  "Worker loader: the callback of get": {
    get: startsEmpty(async ({ LOADER }, id) => {
      let reads;
      const worker = LOADER.get(id, () => ((reads = read()), LOADED));
      await worker.getEntrypoint().fetch("http://loaded/");
      return reads;
    }),
  },
  "waitUntil, withEnv and tracing": {
    "ctx.waitUntil": (_env, id, ctx) => {
      const work = readTwice().then((reads) => post(id, [reads, read()]));
      elsewhere(() => ctx.waitUntil(work));
      return receive(id);
    },
    "the imported waitUntil": () => {
      const work = readTwice();
      elsewhere(() => waitUntil(work));
      return work;
    },
    "withEnv and withExports": () =>
      Promise.all([withEnv({}, readTwice), withExports({}, readTwice), withEnvAndExports({}, {}, readTwice)]),
    "tracing.enterSpan": () => tracing.enterSpan("span", readTwice),
  },
  "Crypto and native streams": {
    "subtle.digest": () => readsAfter(() => crypto.subtle.digest("SHA-256", new Uint8Array(1))),
    async DigestStream() {
      const stream = new crypto.DigestStream("SHA-256");
      await new Response("text").body.pipeTo(stream);
      return [read(), await readsAfter(() => stream.digest)];
    },
    "identity, fixed-length and compression streams": () =>
      readsAfterEach(
        ...[
          () => new IdentityTransformStream(),
          () => new FixedLengthStream(4),
          () => new CompressionStream("gzip"),
        ].map((make) => () => new Response(new Response("text").body.pipeThrough(make())).arrayBuffer()),
      ),
    readAtLeast: () =>
      readsAfter(() => new Response("text").body.getReader({ mode: "byob" }).readAtLeast(4, new Uint8Array(4))),
  },
  "Messages on a connection": {
    WebSocket: startsEmpty(async ({ SELF }) => {
      const { webSocket } = await SELF.fetch("http://self/socket", { headers: { Upgrade: "websocket" } });
      const inHandler = new Promise((done) => (webSocket.onmessage = () => done(read())));
      const reads = Promise.all([readOn(webSocket, "message"), inHandler, readOn(webSocket, "close")]);
      webSocket.accept();
      return reads;
    }),
    EventSource: startsEmpty(async ({ ORIGIN }) => {
      const source = new EventSource(`${ORIGIN}/events`);
      const reads = await Promise.all([
        readOn(source, "message"),
        new Promise((done) => (source.onmessage = () => done(read()))),
      ]);
      source.close();
      return reads;
    }),
  },
};
