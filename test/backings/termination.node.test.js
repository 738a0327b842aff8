import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { createContext, runInContext } from "node:vm";
import plugin from "async-context-polyfill/plugin";
import { getQuickJS } from "quickjs-emscripten";
import { compile as compiled } from "../plugin/support.js";
import { bundle } from "../support/bundle.js";
import { sleep } from "../support/sleep.js";
import { startWorker } from "../support/workerd.js";
import { STACKS_SETUP, WORKERD_SETUPS } from "./workerd-setups.js";

const worker = (load) => `
  import { DurableObject } from "cloudflare:workers";
  const AsyncContext = ${load};
  const user = new AsyncContext.Variable({ defaultValue: "nobody" });
  const outside = new AsyncContext.Snapshot();
  const pause = () => new Promise((resolve) => setTimeout(resolve, 1));
  const WAYS = {
    atOnce: (abort) => abort(),
    async afterAnAwait(abort) { await pause(); abort(); },
    async afterAnUnseenAwait(abort) { await 1; abort(); },
    inAHandler: (abort) => pause().then(abort),
    async inTheEmptyContext(abort) { await 1; outside.run(abort); },
  };
  async function reads() {
    const first = user.get();
    await pause();
    const second = user.get();
    await 1;
    return [first, second, user.get(), await user.run("bob", async () => (await pause(), user.get()))].join();
  }
  export class Room extends DurableObject {
    stop(way) { return user.run("alice", WAYS[way], () => this.ctx.abort()); }
    reads() { return reads(); }
  }
  export default {
    async fetch(request, env, ctx) {
      const [, method, way] = new URL(request.url).pathname.split("/");
      if (method == "own") return user.run("alice", WAYS[way], () => ctx.abort());
      if (method == "plain") return new Response(await reads());
      return new Response(await env.ROOM.getByName(method + way)[method](way));
    },
  };`;

const WAYS = ["atOnce", "afterAnAwait", "afterAnUnseenAwait", "inAHandler", "inTheEmptyContext"];
const SETUPS = [
  ...WORKERD_SETUPS,
  STACKS_SETUP,
  ...WORKERD_SETUPS.flatMap((setup) =>
    [true, false].map((tracker) => ({
      ...setup,
      title: `${setup.title}, compiled with tracker: ${tracker}`,
      compile: { tracker },
    })),
  ),
];

describe("after workerd has terminated a task, no other request reads its values", () => {
  for (const { title, flags, load, compile } of SETUPS) {
    it(title, async (t) => {
      const running = await startWorker(
        { source: compile ? compiled(worker(load)) : worker(load) },
        {
          flags,
          esbuild: { plugins: compile ? [plugin.esbuild(compile)] : [] },
          durableObjects: { ROOM: { className: "Room", useSQLite: true } },
          handleRuntimeStdio: (stdout, stderr) => [stdout, stderr].forEach((stream) => stream.resume()),
        },
      );
      t.after(() => running.dispose());
      const get = (path) => running.dispatchFetch("http://localhost" + path);
      const fails = (path) => get(path).then(async (response) => (await response.text(), !response.ok), Boolean);
      for (const way of WAYS) {
        for (const [stopper, reader] of [
          ["/stop/", "/reads/"],
          ["/own/", "/plain/"],
        ]) {
          assert.ok(await fails(stopper + way));
          assert.equal(await (await get(reader + way)).text(), "nobody,nobody,nobody,bob", stopper + way);
        }
      }
    });
  }
});

/** Each gives an engine that has run `script`. `terminate` stops the code that it is given, and `runJobs` drains the queue. */
const EMBEDDERS = {
  "a timeout in node:vm"(script) {
    const context = createContext();
    runInContext(script, context);
    return {
      evaluate: (code) => runInContext(code, context),
      terminate: (code) =>
        assert.throws(() => runInContext(code, context, { timeout: 20 }), { code: "ERR_SCRIPT_EXECUTION_TIMEOUT" }),
      runJobs: sleep,
    };
  },
  async "an interrupt in QuickJS"(script) {
    const context = (await getQuickJS()).newContext();
    const evaluate = (code) => context.dump(context.unwrapResult(context.evalCode(code)));
    evaluate(script);
    return {
      evaluate,
      terminate(code) {
        // The handler is asked now and then, so the engine must be in the loop before it says yes.
        let asked = 0;
        context.runtime.setInterruptHandler(() => ++asked > 10);
        assert.throws(() => evaluate(code), /interrupted/);
        context.runtime.removeInterruptHandler();
      },
      runJobs: () => context.unwrapResult(context.runtime.executePendingJobs()),
    };
  },
};

for (const [way, start] of Object.entries(EMBEDDERS)) {
  describe(`after ${way}`, () => {
    async function prepare(options) {
      const source = `
        import { install } from "async-context-polyfill/install";
        globalThis.user = new (install(${JSON.stringify(options)}).AsyncContext.Variable)({ defaultValue: "nobody" });
        globalThis.outside = new AsyncContext.Snapshot();`;
      const engine = await start(await bundle({ source }, { format: "iife" }));
      return { ...engine, terminate: () => engine.terminate(`user.run("alice", () => { for (;;); })`) };
    }

    for (const options of [{}, { preserve: "stacks" }, { disable: ["await"] }]) {
      it(`the next turn reads the default, with ${JSON.stringify(options)}`, async () => {
        const { terminate, evaluate, runJobs } = await prepare(options);
        terminate();
        await runJobs();
        assert.equal(evaluate("user.get()"), "nobody");
      });
    }

    it("limit: a call before any job has run reads the dead task's value, unless it enters a snapshot", async () => {
      const { terminate, evaluate } = await prepare({});
      terminate();
      assert.deepEqual([evaluate("user.get()"), evaluate("outside.run(() => user.get())")], ["alice", "nobody"]);
    });
  });
}

it("the jobs that workerd runs inside the first console.log do not pass for the end of the run", async (t) => {
  const source = `
    import { AsyncContext } from "async-context-polyfill";
    const user = new AsyncContext.Variable();
    export default { fetch: () => user.run("alice", () => (console.log({}), new Response(user.get()))) };`;
  const running = await startWorker(
    { source },
    { handleRuntimeStdio: (...streams) => streams.map((it) => it.resume()) },
  );
  t.after(() => running.dispose());
  assert.equal(await (await running.dispatchFetch("http://localhost/")).text(), "alice");
});
