/** Programs whose results must not depend on the polyfill. `GET /` lists them, and `POST /` runs the one in its body. */
/* global HTMLRewriter */
import { DurableObject, RpcPromise, RpcProperty, RpcStub, RpcTarget, WorkerEntrypoint } from "cloudflare:workers";

const variable = globalThis.AsyncContext && new AsyncContext.Variable();
const inContext = (fn, ...args) => (variable ? variable.run(1, fn, ...args) : fn(...args));

const dupOutsideContexts = typeof inContext.dup;

/** What `fn` gives, or how and when it fails. */
async function outcome(fn) {
  let result;
  try {
    result = fn();
  } catch (error) {
    return `throws ${error}`;
  }
  try {
    return (await result) ?? "nothing";
  } catch (error) {
    return `rejects ${error}`;
  }
}

async function outcomes(...programs) {
  const results = [];
  for (const program of programs) results.push(await outcome(program));
  return results;
}

/** A proxy that writes every operation on `target` into `log`. */
const recorded = (target, log) =>
  new Proxy(
    target,
    new Proxy(
      {},
      {
        get:
          (_, trap) =>
          (...args) => {
            log.push(`${trap} ${trap == "apply" ? "" : String(args[1])}`);
            return Reflect[trap](...args);
          },
      },
    ),
  );

function looksOf(owner, key) {
  while (!Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  const { value, ...attributes } = Object.getOwnPropertyDescriptor(owner, key);
  const constructs = outcome(() => !!Reflect.construct(Object, [], value)).then((result) => result === true);
  return Promise.all([
    attributes,
    value.name,
    value.length,
    `${value}`,
    Function.prototype.toString.call(value),
    constructs,
  ]);
}

const WRONG_ARGUMENTS = [[], [undefined], [null], [1], [{}], [undefined, String], [String, null], [String, 1]];

const misuses = (target, key) =>
  outcomes(...WRONG_ARGUMENTS.map((args) => () => target()[key](...args)), () => target()[key].call({}, String));

export class Service extends WorkerEntrypoint {
  one() {
    return 1;
  }
  get two() {
    return 2;
  }
  fail() {
    throw new RangeError("refused");
  }
  call(callback, ...path) {
    return path.reduce((owner, key) => owner[key], callback)("a", "b");
  }
  async get(callback, key) {
    return await callback[key];
  }
  async keep(callback) {
    using copy = callback.dup();
    callback[Symbol.dispose]();
    return await copy();
  }
}

let visitor;

export class Room extends DurableObject {
  visit() {
    return visitor(this);
  }
}

const inObject = (fn) => (env, enter) => {
  visitor = (object) => enter(fn, object.ctx, object);
  return env.OBJECTS.getByName("room").visit();
};

const rewrite = (rewriter) => rewriter.transform(new Response("<p>a</p><b>c</b>")).text();
const replacing = (text) => ({ element: (element) => void element.replace(text) });

const programs = {
  "a Durable Object's ctx is an own property, and its class gains none": inObject((state, object) => {
    const { value, ...attributes } = Object.getOwnPropertyDescriptor(object, "ctx");
    return [value === state, attributes, Object.keys(object), Reflect.ownKeys(DurableObject.prototype).map(String)];
  }),
  "blockConcurrencyWhile and transaction look the same, and refuse the same arguments": inObject(async (state) => [
    await looksOf(state, "blockConcurrencyWhile"),
    await looksOf(state.storage, "transaction"),
    await misuses(() => state, "blockConcurrencyWhile"),
    await misuses(() => state.storage, "transaction"),
  ]),
  "a transaction's callback gets the same arguments, and a throw rolls it back": inObject(async (state) => {
    function describeCall(...args) {
      return [String(this), args.map(String)];
    }
    const failing = (transaction) => transaction.put("key", 1).then(() => Promise.reject(new RangeError("undone")));
    return outcomes(
      () => state.storage.transaction(describeCall),
      () => state.blockConcurrencyWhile(describeCall),
      () => state.storage.transaction(failing),
      () => state.storage.get("key"),
    );
  }),

  "an RPC result's methods look the same": () =>
    Promise.all(
      [RpcPromise, RpcProperty].flatMap((type) => ["then", "catch"].map((key) => looksOf(type.prototype, key))),
    ),
  "an RPC result's methods refuse the same arguments": async ({ SERVICE }) => [
    await misuses(() => SERVICE.one(), "then"),
    await misuses(() => SERVICE.one(), "catch"),
    await misuses(() => SERVICE.two, "then"),
    await misuses(() => SERVICE.two, "catch"),
  ],
  async "an RPC result's handlers run in the same order, with the same arguments"({ SERVICE }) {
    const log = [];
    const note = (name) =>
      function (...args) {
        log.push([name, String(this), args.map(String)]);
      };
    const [call, failure] = [SERVICE.one(), SERVICE.fail()];
    await Promise.allSettled([call, failure]);
    const returned = [1, Promise.resolve(2), recorded({}, log), recorded({ then: (resolve) => resolve(3) }, log)];
    await Promise.all([
      call.then(note("then")).then(note("after then")),
      failure.catch(note("catch")).then(note("after catch")),
      failure.then(note("never")).catch(note("passed on")),
      ...returned.map((value, index) => call.then(() => value).then(() => log.push(`returned ${index}`))),
      (async () => note("await")(await call))(),
      (async () => {
        for (let tick = 0; tick < 6; tick++) log.push(await tick);
      })(),
    ]);
    return log.filter((entry) => !`${entry}`.startsWith("get then"));
  },

  "a function passed over RPC gets the same this and arguments, and shows the same properties"({ SERVICE }) {
    class Secretive {
      static #secret = 5;
      static get secret() {
        return this.#secret;
      }
      static method() {
        return this.#secret;
      }
    }
    function callback(...args) {
      return [this === callback, args];
    }
    const frozen = Object.freeze(Object.assign(() => {}, { method: () => 3, nested: { method: () => 4 } }));
    return outcomes(
      () => SERVICE.call(callback),
      () => SERVICE.keep(callback),
      () => SERVICE.call(Secretive, "method"),
      () => SERVICE.call(Secretive),
      () => SERVICE.get(Secretive, "secret"),
      () => SERVICE.get(callback, "name"),
      () => SERVICE.get(callback, "length"),
      () => SERVICE.get(() => {}, "prototype"),
      () => SERVICE.call(callback, "toString"),
      () => SERVICE.call(callback, "missing"),
      () => SERVICE.call(frozen, "method"),
      () => SERVICE.call(frozen, "nested", "method"),
      () => SERVICE.call(Object.assign(callback, { service: SERVICE }), "service", "one"),
      () => SERVICE.call(Object.assign(callback, { stub: new RpcStub({ method: () => 6 }) }), "stub", "method"),
      () => SERVICE.call(() => SERVICE.fail()),
    );
  },
  async "a function passed over RPC is disposed of once, and its own dup is used"({ SERVICE }) {
    const log = [];
    const { promise, resolve } = Promise.withResolvers();
    const callback = Object.assign(() => 1, {
      [Symbol.dispose]() {
        resolve(log.push(this === callback));
      },
    });
    const copied = () => "original";
    copied.dup = () => () => "copy";
    log.push(await SERVICE.call(callback));
    await promise;
    return [log.sort(), await SERVICE.call(copied), Object.getOwnPropertyDescriptor(copied, "dup")];
  },
  "a library that calls dup where it finds one, as Cap'n Web does, can use the result as the function"() {
    function callback() {
      return this;
    }
    callback[Symbol.dispose] = callback;
    const kept = callback.dup?.() ?? callback;
    const owner = { kept };
    return [Symbol.dispose in kept, "missing" in kept, owner.kept() === owner, kept[Symbol.dispose]() === callback];
  },
  "outside a context, a function has no dup": () => dupOutsideContexts,
  "a function that poses as an RpcTarget stays one"({ SERVICE }) {
    class Target extends RpcTarget {
      method() {
        return "inherited";
      }
    }
    const target = Object.assign(() => {}, { hidden: () => "own" });
    const posing = new Proxy(target, {
      getPrototypeOf: () => Target.prototype,
      get: (_, key, receiver) => Reflect.get(key == "method" ? Target.prototype : target, key, receiver),
    });
    return outcomes(
      ...["method", "hidden", "toString", "hasOwnProperty"].map((key) => () => SERVICE.call(posing, key)),
    );
  },
  "a function is still refused where it cannot be sent, and lists no new key"() {
    const keys = [];
    for (const key in () => {}) keys.push(key);
    return outcomes(
      () => structuredClone(() => {}),
      () => keys,
    );
  },

  "HTMLRewriter looks the same": () =>
    Promise.all([
      looksOf(globalThis, "HTMLRewriter"),
      ...["on", "onDocument", "transform", "constructor"].map((key) => looksOf(HTMLRewriter.prototype, key)),
      new HTMLRewriter().constructor === HTMLRewriter,
      outcome(() => HTMLRewriter()),
    ]),
  async "HTMLRewriter reads its selector and handlers once, when they are added"() {
    const log = [];
    const handlers = replacing("first");
    const rewriter = new HTMLRewriter()
      .on(recorded({ toString: () => "p" }, log), recorded(handlers, log))
      .onDocument(recorded({ end: (end) => void end.append("!") }, log));
    log.push("added");
    handlers.element = replacing("second").element;
    return [await rewrite(rewriter), await rewrite(rewriter), log];
  },
  async "a subclass of HTMLRewriter is constructed and called no more than it asks"() {
    const log = [];
    class Logging extends HTMLRewriter {
      #name = log.push("constructed");
      on(...args) {
        log.push(this.#name);
        return super.on(...args);
      }
    }
    const rewriter = new Logging();
    return [rewriter.on("p", replacing("x")) === rewriter, await rewrite(rewriter), log];
  },
  async "a handler that is added after a transform serves only the next"() {
    const rewriter = new HTMLRewriter().on("p", replacing("x"));
    const first = rewrite(rewriter);
    return [await rewrite(rewriter.on("b", replacing("y"))), await first];
  },
  "a rewriter from before the install keeps its handlers": () =>
    rewrite(globalThis.earlyRewriter.on("b", replacing("late"))),
  async "HTMLRewriter refuses the same arguments, and keeps none of them"() {
    const rewriter = new HTMLRewriter();
    const wrong = [
      [],
      ["p"],
      ["p", null],
      ["p", 1],
      ["p", { element: 1 }],
      ["p", { text: null }],
      ["<", replacing("x")],
    ];
    const { on, transform } = rewriter;
    return outcomes(
      ...wrong.map((args) => () => !!rewriter.on(...args)),
      ...wrong.map((args) => () => !!rewriter.onDocument(...args.slice(1))),
      () => rewriter.on(Symbol(), {}),
      () => on.call({}, "p", {}),
      () => on.call(undefined, "p", {}),
      () => transform.call({}, new Response("")),
      () => rewriter.transform(),
      () => rewriter.transform("text"),
      () => rewrite(rewriter.on("b", replacing("y"), "extra")),
      () => rewrite(Object.create(rewriter).on("p", replacing("x"))),
      () => rewrite(rewriter),
    );
  },
  async "all elements share one onEndTag"() {
    const methods = new Set();
    await rewrite(new HTMLRewriter().on("*", { element: ({ onEndTag }) => void methods.add(onEndTag) }));
    return methods.size;
  },
  async "a rewriter's handlers get the same this, and fail in the same way"() {
    const log = [];
    const handlers = {
      element(element, ...rest) {
        log.push(this === handlers, rest.length, looksOf(element, "onEndTag"));
        log.push(outcome(() => element.onEndTag(1)));
        element.onEndTag(function (tag) {
          log.push(String(this), tag.name);
        });
      },
    };
    await rewrite(new HTMLRewriter().on("p", handlers));
    const failing = { element: () => Promise.reject(new RangeError("failed")) };
    return [await Promise.all(log), await outcome(() => rewrite(new HTMLRewriter().on("p", failing)))];
  },
};

export default {
  async fetch(request, env) {
    if (request.method == "GET") return Response.json(Object.keys(programs));
    const program = programs[await request.text()];
    const directly = (fn, ...args) => fn(...args);
    return Response.json([await program(env, directly), await inContext(program, env, inContext)]);
  },
};
