import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { bundleWorker, CURRENT_DATE, startWorker } from "../../support/workerd.js";

/** A worker that evaluates `load` at its top level and `inRequest` in its handler, and answers with what it then reads. */
const entry = ({ load = "", inRequest = "", state = "ctx" }) => ({
  source: `
    ${load}
    import { DurableObject, RpcPromise, WorkerEntrypoint } from "cloudflare:workers";
    let variable;
    const read = () => variable.get();
    const inContext = (fn) => (variable ??= new Context.Variable({ defaultValue: "default" })).run("context", fn);
    export class Service extends WorkerEntrypoint {
      call(callback) { return callback?.(); }
    }
    export class Room extends DurableObject {
      constructor(ctx, env) { super(${state}, env); }
      block() { return inContext(() => this.ctx.blockConcurrencyWhile(async () => read())); }
    }
    export class PlainRoom {
      constructor(state) { this.state = state; }
      async fetch() { return new Response(await inContext(() => this.state.blockConcurrencyWhile(async () => read()))); }
    }
    let Context = globalThis.AsyncContext;
    export default {
      async fetch(request, env) {
        let early;
        ${inRequest}
        Context ??= globalThis.AsyncContext;
        const [result, callback] = await inContext(() => Promise.all([env.SERVICE.call().then(read), env.SERVICE.call(read)]));
        const plain = async () => (await env.PLAIN.getByName("room").fetch("http://room/")).text();
        const plainAlone = await plain();
        const object = await env.OBJECTS.getByName("room").block();
        return Response.json({ early, result, callback, object, plainAlone, plainAfter: await plain() });
      },
    };`,
});

const installing = (options) => `
  import { install } from "async-context-polyfill/install";
  const installation = install(${JSON.stringify(options)});`;

const requiring = (what) => `import "./test/patches/workerd/preludes/requires-${what}.cjs";`;

const MAIN = 'import "async-context-polyfill";';
const KEPT = {
  result: "context",
  callback: "context",
  object: "context",
  plainAlone: "default",
  plainAfter: "context",
};
const NO_OBJECTS = { object: "default", plainAfter: "default" };

/** Each worker, and how its reads differ from `KEPT`. */
const WORKERS = {
  "the main entry patches RPC and objects, and a plain class once another has extended DurableObject": { load: MAIN },
  "so does /install": { load: installing({}) },
  "so does the full script": { load: 'import "async-context-polyfill/dist/async-context.full.min.js";' },
  "so do two copies": { load: `${MAIN} import "./dist/index.js";` },
  "so does a CommonJS dependency that loads the package first": { load: `${requiring("main")} ${MAIN}` },
  "so does one that loads a library entry": { load: `${requiring("library")} ${MAIN}` },
  "so does one that calls install": { load: `${requiring("install")} ${MAIN}` },
  "at a current date, no flag selects the engine's backing": {
    load: `${installing({})} if (installation.backing != "engine") throw new Error(installation.backing);`,
    compatibilityDate: CURRENT_DATE,
    reads: { plainAlone: "context" },
  },
  "at a current date, a worker that turns Node's APIs off gets the patches": {
    load: MAIN,
    compatibilityDate: CURRENT_DATE,
    flags: ["no_nodejs_compat", "no_nodejs_compat_v2"],
  },
  "they are patched under the new module registry": { load: MAIN, flags: ["new_module_registry", "experimental"] },
  "and by the patched backing under nodejs_compat": {
    load: installing({ backing: "patched" }),
    flags: ["nodejs_compat"],
  },
  "the build for browsers cannot reach workerd's classes, and gives the default there": {
    load: 'import "./dist/index.js";',
    reads: { result: "default", object: "default", plainAfter: "default" },
  },
  "so does a worker that may not import its env": { load: MAIN, flags: ["disallow_importable_env"] },
  "a state that a library has wrapped is patched, and the real one beneath it": {
    load: MAIN,
    state:
      "Object.create(ctx, { blockConcurrencyWhile: { value: ctx.blockConcurrencyWhile.bind(ctx), writable: true } })",
  },
  "a frozen Function.prototype costs the callbacks alone": {
    load: `import "./test/patches/workerd/preludes/frozen-function.js"; ${MAIN}`,
    reads: { callback: "default" },
  },
  "the program's own Function.prototype.dup is left in place": {
    load: `import "./test/patches/workerd/preludes/own-dup.js"; ${MAIN}`,
    reads: { callback: "the program's" },
  },
  "the engine's backing needs no class to extend DurableObject": {
    load: MAIN,
    flags: ["nodejs_compat"],
    reads: { plainAlone: "context" },
  },
  "where functions are sent as before 2026-01-20, a callback reads the default": {
    load: `${MAIN} if ("dup" in Function) throw new Error("dup is of no use here");`,
    compatibilityDate: "2025-06-01",
    reads: { callback: "default" },
  },
  "an install inside a request reaches RPC results after a wait": {
    inRequest: 'await import("async-context-polyfill"); await scheduler.wait(1);',
  },
  "and before that wait they read the default": {
    inRequest:
      'await import("async-context-polyfill"); Context = AsyncContext; early = await inContext(() => env.SERVICE.call().then(read));',
    reads: { early: "default" },
  },
  'disable: ["rpc"] leaves out the results alone': {
    load: installing({ disable: ["rpc"] }),
    reads: { result: "default" },
  },
  'disable: ["rpc-callbacks"] leaves out the callbacks alone': {
    load: installing({ disable: ["rpc-callbacks"] }),
    reads: { callback: "default" },
  },
  'disable: ["durable-objects"] leaves out the objects alone': {
    load: installing({ disable: ["durable-objects"] }),
    reads: NO_OBJECTS,
  },
  "an uninstall before workerd's module has arrived leaves no patch behind": {
    load: `
      ${installing({})}
      const members = () => [RpcPromise.prototype.then, "ctx" in DurableObject.prototype, "dup" in Function];
      const { AsyncContext: Kept } = installation;
      installation.uninstall();
      const before = members();`,
    inRequest: `
      Context = Kept;
      if (members().some((member, index) => member !== before[index])) return Response.json("patched");`,
    reads: { result: "default", callback: "default", ...NO_OBJECTS },
  },
  "a later uninstall takes back every patch": {
    load: installing({}),
    inRequest: "await env.OBJECTS.getByName('room').block(); installation.uninstall();",
    reads: { result: "default", callback: "default", ...NO_OBJECTS },
  },
};

const others = [];
for (const { flags = [], compatibilityDate, ...source } of Object.values(WORKERS)) {
  const name = `worker-${others.length}`;
  others.push({
    name,
    routes: [`${name}.localhost/*`],
    modules: [{ type: "ESModule", path: "worker.js", contents: await bundleWorker(entry(source)) }],
    compatibilityFlags: flags,
    ...(compatibilityDate && { compatibilityDate }),
    serviceBindings: { SERVICE: { name, entrypoint: "Service" } },
    durableObjects: { OBJECTS: "Room", PLAIN: "PlainRoom" },
  });
}

const SERVICE_WORKER = `
  ${MAIN}
  let rejections = 0;
  addEventListener("unhandledrejection", () => rejections++);
  const variable = new AsyncContext.Variable();
  const answer = async () => (await scheduler.wait(1), Response.json([variable.get(), rejections]));
  addEventListener("fetch", (event) => event.respondWith(variable.run("context", answer)));`;

others.push({
  name: "classic",
  routes: ["classic.localhost/*"],
  script: await bundleWorker({ source: SERVICE_WORKER }, { format: "iife" }),
});

const worker = await startWorker({ source: "export default { fetch: () => new Response() };" }, { others });
after(() => worker.dispose());

const ask = async (name) => (await worker.dispatchFetch(`http://${name}.localhost/`)).json();

describe("in the first request of a worker", () => {
  for (const [index, [title, { reads }]] of Object.entries(WORKERS).entries()) {
    it(title, async () => assert.deepEqual(await ask(`worker-${index}`), { ...KEPT, ...reads }));
  }

  it("the service worker syntax, which has no modules to import, runs with no error", async () => {
    assert.deepEqual(await ask("classic"), ["context", 0]);
  });
});
