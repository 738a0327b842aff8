/** Compiled, never run: the declarations as a program with `strict` meets them. */
import type * as node from "node:async_hooks";
import { context, type ContextManager, ROOT_CONTEXT } from "@opentelemetry/api";
import { AsyncContext } from "async-context-polyfill";
import hooks, { AsyncLocalStorage, AsyncResource } from "async-context-polyfill/async-hooks";
import { AsyncContextManager } from "async-context-polyfill/opentelemetry";
import { createPropagator, type Declaration, type Envelope } from "async-context-polyfill/propagation";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare const typeOf: <Actual>(value: Actual) => { is<Expected>(same: Same<Actual, Expected>): void };

const storage = new AsyncLocalStorage<string>({ name: "user", defaultValue: "guest" });
typeOf(storage.getStore()).is<string | undefined>(true);
typeOf(storage.run("ada", (count: number) => count, 1)).is<number>(true);
typeOf(AsyncLocalStorage.snapshot()((count: number) => [count], 1)).is<number[]>(true);
typeOf(AsyncLocalStorage.bind(<T,>(value: T) => value)("a" as const)).is<"a">(true);
typeOf(new hooks.AsyncLocalStorage<number>().getStore()).is<number | undefined>(true);
storage satisfies node.AsyncLocalStorage<string>;
new AsyncResource("Task") satisfies node.AsyncResource;
// @ts-expect-error the store has another type
storage.run(1, () => {});
// @ts-expect-error an argument is missing
storage.run("ada", (count: number) => count);

declare function method(this: Date, count: number): string;
typeOf(AsyncResource.bind(method, "Task", new Date())(1)).is<string>(true);
typeOf(new AsyncResource("Task").bind(method, new Date())(1)).is<string>(true);
typeOf(new AsyncResource("Task").runInAsyncScope(method, new Date(), 1)).is<string>(true);
// @ts-expect-error with no thisArg, the caller must give a this
AsyncResource.bind(method)(1);

const manager = new AsyncContextManager().enable() satisfies ContextManager;
context.setGlobalContextManager(manager);
typeOf(manager.with(ROOT_CONTEXT, (count: number) => [count], undefined, 1)).is<number[]>(true);
typeOf(manager.bind(ROOT_CONTEXT, method)).is<typeof method>(true);

const plan = new AsyncContext.Variable<"free" | "pro">();
const user = new AsyncContext.Variable<{ id: number } | null>();
const retries: Declaration<number> = { variable: new AsyncContext.Variable(), parse: Number };
const propagator = createPropagator({
  variables: {
    retries,
    plan: { variable: plan, parse: (text) => (text == "pro" ? text : undefined), fallback: "free" },
    "user.id": { variable: user, parse: (text) => ({ id: +text }), serialize: ({ id }) => id.toFixed() },
  },
  origins: ["https://api.example.com"] as const,
  onDrop: (error) => error.message,
});
// @ts-expect-error the parser's result is wider than the variable's type
createPropagator({ variables: { plan: { variable: plan, parse: String } } });
// @ts-expect-error a parser is required
createPropagator({ variables: { plan: { variable: plan } } });
// @ts-expect-error this is no variable
createPropagator({ variables: { plan: { variable: "plan", parse: () => undefined } } });

globalThis.fetch = propagator.wrapFetch();

const inferred = propagator.wrapHandler(async (request) => new Response(await request.text()));
typeOf(inferred(new Request("/"))).is<Promise<Response>>(true);
propagator.wrapHandler((event: { request: Request; id: number }) => event.id);
interface Worker {
  fetch(request: Request & { cf: number }, env: { KEY: string }): Response;
}
export default { fetch: propagator.wrapHandler((request, env) => new Response(env.KEY + request.cf)) } satisfies Worker;
// @ts-expect-error the handler takes no request
propagator.wrapHandler((text: string) => text);

const envelope = propagator.pack({ job: 1 });
typeOf(envelope).is<Envelope<{ job: number }>>(true);
typeOf(propagator.unpack(envelope, (data) => data.job)).is<number>(true);
declare const event: MessageEvent;
typeOf(propagator.unpack(event.data, (data: { job: number }) => data.job)).is<number>(true);
declare const unknown: unknown;
typeOf(propagator.unpack(unknown, (data) => data)).is<unknown>(true);
