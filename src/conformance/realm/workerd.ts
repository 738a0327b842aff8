/** The worker that runs one file. The implementation loads at its top level, as in a real one, and the tests in a request. */
import { classicScriptsOf, type Payload, referrerOf } from "../model.js";
import { loadImplementation, runTests, type Shell } from "./shell-realm.js";

interface Bindings {
  PAYLOAD: Payload;
  EVAL: { eval(text: string, name: string): unknown };
  OBJECTS: { newUniqueId(): unknown; get(id: unknown): { fetch(url: string): Promise<Response> } };
}

const RUNTIME_MODULE = "cloudflare:workers";
const { env, DurableObject } = (await import(RUNTIME_MODULE)) as {
  env: Bindings;
  DurableObject: new (state: unknown, env: unknown) => { ctx: unknown };
};

/**
 * workerd's new module registry, in which modules have URLs, allows `import()` only from a module that it has loaded.
 * So each classic script is evaluated under the URL of an empty module in the same folder.
 */
const referrers = new Map<string, string>();
for (const { name } of import.meta.url ? classicScriptsOf(env.PAYLOAD) : []) {
  const { href } = new URL(referrerOf(name), import.meta.url);
  await import(href);
  referrers.set(name, href);
}

const shell: Shell = {
  global: globalThis,
  evaluate: ({ name, text }) => env.EVAL.eval(text, referrers.get(name) ?? name),
  importModule: (specifier) => import(`./${specifier}`),
};
const probe = await loadImplementation(env.PAYLOAD, shell);

/** Functions on their way into a Durable Object, by URL. It is in this isolate, so they need no serialising. */
const calls = new Map<string, (state: unknown) => Promise<void>>();

export class TestObject extends DurableObject {
  async fetch({ url }: Request): Promise<Response> {
    await calls.get(url)!(this.ctx);
    return new Response();
  }
}

let callCount = 0;

async function inDurableObject<T>(fn: (state: unknown) => T): Promise<T> {
  const url = `http://object/${callCount++}`;
  let settled!: PromiseSettledResult<T>;
  calls.set(url, async (state) => {
    [settled] = await Promise.allSettled([(async () => fn(state))()]);
  });
  try {
    await env.OBJECTS.get(env.OBJECTS.newUniqueId()).fetch(url);
  } finally {
    calls.delete(url);
  }
  if (settled.status == "rejected") throw settled.reason;
  return settled.value;
}

export default {
  async fetch(_request: Request, bindings: Bindings, ctx: unknown): Promise<Response> {
    Object.assign(globalThis, { workerd: { ctx, env: bindings, inDurableObject } });
    // The global claims to be a service worker's, in which testharness.js would wait for an `install` event.
    class Unrelated {}
    runTests(env.PAYLOAD, shell, probe, { ServiceWorkerGlobalScope: Unrelated, WorkerGlobalScope: Unrelated });
    await probe.finished;
    return new Response();
  },
};
