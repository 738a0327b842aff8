/* global WebSocketPair */
import { DurableObject } from "cloudflare:workers";
import { handleEvent, pause, read, readsAfter, readTwice, receive, startsEmpty, variable } from "./reads.js";

/** Functions on their way into an object. It is in this isolate, so they need no serialising. */
const visits = new Map();

export class Room extends DurableObject {
  constructor(ctx, env) {
    super(ctx, env);
    this.firstRead = read();
    variable.run("constructor", () => ctx.blockConcurrencyWhile(async () => (this.setUpReads = await readTwice())));
  }
  read() {
    return readTwice();
  }
  async call(callback) {
    await pause();
    return callback();
  }
  visit(id) {
    return variable.run(id, visits.get(id), this.ctx, id, this);
  }
  fetch() {
    const [client, server] = Object.values(new WebSocketPair());
    variable.run("acceptor", () => this.ctx.acceptWebSocket(server));
    return new Response(null, { status: 101, webSocket: client });
  }
  async alarm() {
    await handleEvent(await this.ctx.storage.get("alarm"));
  }
  webSocketMessage(_socket, id) {
    return handleEvent(id);
  }
  webSocketClose(_socket, _code, id) {
    return handleEvent(id);
  }
}

/**
 * A probe that runs `fn(state, id, object)` in the request's context, in an object that the requests share. No timer
 * may be set there outside a critical section: workerd fires timers in order, so one inside would wait on it for ever.
 */
const inObject =
  (fn, nameOf = () => "critical") =>
  ({ OBJECTS }, id) => {
    visits.set(id, fn);
    return OBJECTS.getByName(nameOf(id)).visit(id);
  };

const inOwnObject = (fn) => inObject(fn, (id) => id);

async function socketTo(objects) {
  const { webSocket } = await objects.getByName("sockets").fetch("http://room/", { headers: { Upgrade: "websocket" } });
  webSocket.accept();
  return webSocket;
}

const refuse = () => Promise.reject(new Error(read()));

export default {
  "Durable Objects: callbacks": {
    blockConcurrencyWhile: inObject(async (state) => [await state.blockConcurrencyWhile(readTwice), read()]),
    "blockConcurrencyWhile in a constructor": inOwnObject((_state, id, { setUpReads }) =>
      setUpReads.map((value) => (value == "constructor" ? id : value)),
    ),
    transaction: inObject(async ({ storage }) => [
      await storage.transaction(async (transaction) => [read(), await readsAfter(() => transaction.get("key"))]),
      await storage.transaction(refuse).catch(({ message }) => [message, read()]),
    ]),
    "a transaction inside blockConcurrencyWhile": inObject((state) =>
      state.blockConcurrencyWhile(() => state.storage.transaction(readTwice)),
    ),
    transactionSync: inObject(({ storage }) => storage.transactionSync(read)),
  },
  "Durable Objects: storage and facets": {
    "get, put, list, delete and sync": inObject(async ({ storage }, id) => [
      await readsAfter(() => storage.put(id, 1)),
      await readsAfter(() => storage.get(id)),
      await readsAfter(() => storage.list()),
      await readsAfter(() => storage.delete(id)),
      await readsAfter(() => storage.sync()),
    ]),
    "deleteAll and the alarm's time": inOwnObject(async ({ storage }) => [
      await readsAfter(() => storage.setAlarm(Date.now() + 60_000)),
      await readsAfter(() => storage.getAlarm()),
      await readsAfter(() => storage.deleteAlarm()),
      await readsAfter(() => storage.deleteAll()),
    ]),
    "a facet's method": inOwnObject((state) =>
      readsAfter(() => state.facets.get("facet", () => ({ class: state.exports.Facet })).ping()),
    ),
    getCurrentBookmark: inObject(({ storage }) => readsAfter(() => storage.getCurrentBookmark())),
    waitUntil: inOwnObject((state) => {
      const work = readTwice();
      state.waitUntil(work);
      return work;
    }),
  },
  "Durable Objects: start-up, alarms and hibernation": {
    constructor: startsEmpty(inOwnObject((_state, _id, object) => object.firstRead)),
    "the callback of facets.get": startsEmpty(
      inOwnObject(async (state) => {
        let reads;
        await state.facets.get("facet", () => ((reads = read()), { class: state.exports.Facet })).ping();
        return reads;
      }),
    ),
    alarm: startsEmpty(async (env, id) => {
      await inOwnObject(({ storage }) => storage.put("alarm", id).then(() => storage.setAlarm(Date.now())))(env, id);
      return receive(id);
    }),
    webSocketMessage: startsEmpty(async ({ OBJECTS }, id) => {
      (await socketTo(OBJECTS)).send(id);
      return receive(id);
    }),
    webSocketClose: startsEmpty(async ({ OBJECTS }, id) => {
      (await socketTo(OBJECTS)).close(1000, id);
      return receive(id);
    }),
  },
};

export class Facet extends DurableObject {
  ping() {}
}
