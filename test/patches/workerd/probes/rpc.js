import { exports, RpcStub, RpcTarget, WorkerEntrypoint } from "cloudflare:workers";
import {
  elsewhere,
  outsideContexts,
  pause,
  post,
  read,
  readsAfter,
  readTwice,
  receive,
  startsEmpty,
  variable,
} from "./reads.js";

const shared = new Map();
const readsOnEach = (thenable) => Promise.all([thenable.then(read), readsAfter(() => thenable)]);

class Reader extends RpcTarget {
  read() {
    return readTwice();
  }
  get child() {
    return new Reader();
  }
}

export class Service extends WorkerEntrypoint {
  async fetch() {
    return Response.json(await readTwice());
  }
  read() {
    return readTwice();
  }
  async fail() {
    await pause();
    throw new RangeError("refused");
  }
  get settings() {
    return { nested: { value: 1 } };
  }
  reader() {
    return new Reader();
  }
  makeFunction() {
    return elsewhere(() => readTwice);
  }
  /** Calls what `path` leads to in `argument`, twice and from a context of its own. */
  call(argument, ...path) {
    const callback = path.reduce((owner, key) => owner[key], argument);
    return elsewhere(async () => [await callback(), await pause().then(() => callback())]);
  }
  async join(id) {
    // A request that waits on nothing but another request's promise would be cancelled as hung.
    const keepAlive = setInterval(() => {}, 1000);
    const reads = variable.run(`${id} joiner`, readsOnEach, shared.get(id));
    scheduler.wait(1).then(() => post(`${id} joined`));
    return reads.finally(() => clearInterval(keepAlive));
  }
  stream() {
    return new Response("text").body;
  }
}

const readInFinally = (thenable) => new Promise((resolve) => thenable.finally(() => resolve(read())));

/** A probe in which two requests wait on the same thing, which `derive` makes from a pending call. */
const sharing =
  (derive) =>
  async ({ SERVICE }, id) => {
    const thenable = derive(SERVICE.call(() => receive(`${id} joined`)));
    shared.set(id, thenable);
    const [own, theirs] = await Promise.all([readsOnEach(thenable), SERVICE.join(id)]);
    return [own, theirs.flat().map((value) => (value == `${id} joiner` ? id : `${value} in the joiner`))];
  };

export default {
  "RPC: results": {
    await: ({ SERVICE }) => readsAfter(() => SERVICE.read()),
    async "await of a rejection"({ SERVICE }) {
      try {
        await SERVICE.fail();
      } catch {
        return read();
      }
    },
    then: ({ SERVICE }) => Promise.all([SERVICE.read().then(readTwice), SERVICE.fail().then(() => {}, readTwice)]),
    catch: ({ SERVICE }) => SERVICE.fail().catch(readTwice),
    finally: ({ SERVICE }) => readInFinally(SERVICE.read()),
    "a thenable that a handler returns": ({ SERVICE }) => {
      const thenable = () => ({ then: (resolve) => resolve(read()) });
      return Promise.all([
        SERVICE.read().then(thenable),
        SERVICE.fail().catch(thenable),
        SERVICE.fail().then(String, thenable),
      ]);
    },
    "a call that another context made": ({ SERVICE }) => readsAfter(() => elsewhere(() => SERVICE.read())),
    async "a call that has settled"({ SERVICE }) {
      const call = SERVICE.read();
      await call;
      return readsAfter(() => call);
    },
    "a call that another request awaits too": sharing((call) => call),
    "a call's promise that another request awaits too": sharing((call) => call.then(String)),
    "Promise.all, race and resolve": async ({ SERVICE }) => [
      await readsAfter(() => Promise.all([SERVICE.read(), SERVICE.settings])),
      await readsAfter(() => Promise.race([SERVICE.read()])),
      await readsAfter(() => Promise.resolve(SERVICE.read())),
      await readsAfter(async () => SERVICE.read()),
    ],
    async "50 calls in a row"({ SERVICE }) {
      for (let count = 0; count < 50; count++) await SERVICE.settings;
      return read();
    },
    async "a returned stream"({ SERVICE }) {
      const reads = [];
      for await (const chunk of await SERVICE.stream()) reads.push(chunk && read());
      return reads;
    },
  },
  "RPC: properties, pipelines and stubs": {
    "a property": async ({ SERVICE }) => [
      await readsAfter(() => SERVICE.settings.nested.value),
      await SERVICE.missing.catch(read),
      await readInFinally(SERVICE.settings),
    ],
    "a pipelined call": ({ SERVICE }) => readsAfter(() => SERVICE.reader().child.read()),
    async "a returned stub"({ SERVICE }) {
      using stub = await SERVICE.reader();
      return await readsAfter(() => stub.read());
    },
    async "a returned function"({ SERVICE }) {
      using stub = await SERVICE.makeFunction();
      return await readsAfter(() => stub());
    },
    async "new RpcStub"() {
      using stub = new RpcStub(new Reader());
      return await readsAfter(() => stub.read());
    },
    "a Durable Object's stub": ({ OBJECTS }, id) => readsAfter(() => OBJECTS.getByName(id).read()),
    "ctx.exports": (_env, _id, ctx) => readsAfter(() => ctx.exports.Service.read()),
    "the imported exports": () => readsAfter(() => exports.Service.read()),
    "a binding's fetch": ({ SERVICE }) => readsAfter(() => SERVICE.fetch("http://service/")),
  },
  "RPC: functions as arguments": {
    "a callback": ({ SERVICE }) => SERVICE.call(readTwice),
    "a callback inside an object": ({ SERVICE }) => SERVICE.call({ list: [readTwice] }, "list", "0"),
    "a callback's own method": ({ SERVICE }) =>
      SERVICE.call(
        Object.assign(() => {}, { readTwice }),
        "readTwice",
      ),
    "a callback for a Durable Object": ({ OBJECTS }) => OBJECTS.getByName("shared").call(readTwice),
    async "a callback's disposer"({ SERVICE }, id) {
      await SERVICE.call(Object.assign(() => {}, { [Symbol.dispose]: () => post(id, read()) }));
      return receive(id);
    },
  },
  "RPC: handlers added outside a context": {
    "on a context's call": startsEmpty(({ SERVICE }) => {
      const [call, refused] = [SERVICE.read(), SERVICE.read(Symbol("cannot be sent"))];
      return outsideContexts(() => Promise.all([call.then(read), refused.catch(read)]));
    }),
  },
  "RPC: the called side": {
    "an entrypoint's method": startsEmpty(({ SERVICE }) => SERVICE.read()),
    "an entrypoint's fetch": startsEmpty(async ({ SERVICE }) => (await SERVICE.fetch("http://service/")).json()),
    "a Durable Object's method": startsEmpty(({ OBJECTS }) => OBJECTS.getByName("shared").read()),
    "a returned RpcTarget's method": startsEmpty(({ SERVICE }) => SERVICE.reader().read()),
    "a passed RpcTarget's method": startsEmpty(({ SERVICE }) => SERVICE.call(new Reader(), "read")),
    "a returned function": startsEmpty(({ SERVICE }) => SERVICE.makeFunction()()),
  },
};
