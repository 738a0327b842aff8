import { AsyncContext } from "../../entries/index.js";
import { isThenable } from "../functions.js";
import { checkOptions } from "./input.js";
import { labelResponse } from "./label-response.js";
import { type Bindings, provideAll, type Provider } from "./provide-all.js";

/** `Args` is what the framework passes for a request. */
export interface MiddlewareOptions<Args extends unknown[]> {
  /** The header that carries the id, in and out. `x-request-id` by default. */
  header?: string;
  /** Whether to keep an incoming id that is well formed. By default it is kept. */
  trust?: (id: string, ...args: Args) => boolean | PromiseLike<boolean>;
  /** Makes an id for a request that has none to keep. A random UUID by default. */
  generate?: () => string | PromiseLike<string>;
}

/** Says what to provide for one request. TypeScript can check the values' types only if the function is synchronous. */
type Bind<Args extends unknown[], Providers extends readonly Provider[]> = (
  id: string,
  ...args: Args
) => Bindings<Providers> | PromiseLike<readonly (readonly [Provider, unknown])[]>;

/** Keeps `Args` from being inferred here. The built-in `NoInfer` would not let a callback omit trailing parameters. */
type Given<Args> = [Args][Args extends unknown ? 0 : never];

interface HonoContext {
  req: { raw: Request };
  res: Response;
  finalized?: boolean;
  header(name: string, value: string): void;
}

interface Emitter {
  emit(event: never, ...args: never[]): unknown;
}

interface ExpressRequest extends Emitter {
  get(name: string): string | undefined;
  /** Serverless adapters supply a socket that has no events. */
  socket?: {
    destroyed?: boolean;
    on?(event: "close", listener: () => void): unknown;
    off?(event: "close", listener: () => void): unknown;
  };
}

interface ExpressResponse extends Emitter {
  closed: boolean;
  setHeader(name: string, value: string): unknown;
  once(event: "close", listener: () => void): unknown;
}

/** A request keeps one id, however many middlewares it passes. */
const ids = new WeakMap<object, string>();
/** The scope of the last middleware that an Express request or response has passed. */
const snapshots = new WeakMap<Emitter, AsyncContext.Snapshot>();

/** An id ends up in logs, headers and pages, so it holds nothing that would need escaping there. */
const WELL_FORMED = /^\w[\w.:=+/-]{0,127}$/;

/** Waits only for a promise, so that with synchronous options a request reaches its handler at once. */
const after = <Value, Result>(
  value: Value | PromiseLike<Value>,
  next: (value: Value) => Result | PromiseLike<Result>,
): Result | PromiseLike<Result> => (isThenable(value) ? Promise.resolve(value).then(next) : next(value));

/** Picks the request's id, and runs `handle` in the request's scope. */
const serve = <Args extends unknown[], Providers extends readonly Provider[], Result>(
  bind: Bind<Args, Providers>,
  options: MiddlewareOptions<Args> | undefined,
  args: Args,
  headers: { get(name: string): string | null | undefined },
  handle: (header: string, id: string) => Promise<Result>,
): Promise<Result> => {
  checkOptions("The middleware", options, "header trust generate");
  const { header = "x-request-id", trust, generate } = options ?? {};
  const pickId = () => {
    const incoming = headers.get(header) ?? "";
    const isKept = WELL_FORMED.test(incoming) && (!trust || trust(incoming, ...args));
    return after(isKept, (keep) => (keep ? incoming : after(generate?.(), (id) => id ?? crypto.randomUUID())));
  };
  return after(ids.get(headers) ?? pickId(), (id) => {
    ids.set(headers, id);
    return after<unknown, Result>(bind(id, ...args), (bindings) =>
      provideAll(bindings as Bindings<Providers>, () => handle(header, id)),
    );
  }) as Promise<Result>;
};

/**
 * Makes the listeners of a request or response run in the current scope. The socket causes their events, so they would
 * otherwise run in no request's context, or in that of the previous request on the same connection.
 */
const emitInScope = (emitter: Emitter) => {
  const { emit } = emitter;
  if (!snapshots.has(emitter)) emitter.emit = (...args) => snapshots.get(emitter)!.run(() => emit.apply(emitter, args));
  snapshots.set(emitter, new AsyncContext.Snapshot());
};

/** Wraps a handler from `Request` to `Response`. The scope ends when the handler has its response. */
export const fetchMiddleware =
  <Req extends Request, Rest extends unknown[], Providers extends readonly Provider[] | []>(
    handler: (request: Req, ...rest: Rest) => Response | PromiseLike<Response>,
    bind: Bind<Given<[request: Req, ...rest: Rest]>, Providers>,
    options?: MiddlewareOptions<Given<[request: Req, ...rest: Rest]>>,
  ): ((request: Req, ...rest: Rest) => Promise<Response>) =>
  async (...args) =>
    serve(bind, options, args, args[0].headers, async (header, id) =>
      labelResponse(await Promise.resolve(handler(...args)), header, id),
    );

/** Middleware for Hono. The scope ends when the later handlers have their response. */
export const honoMiddleware =
  <Hono extends HonoContext, Providers extends readonly Provider[] | []>(
    bind: Bind<[c: Hono], Providers>,
    options?: MiddlewareOptions<[c: Hono]>,
  ): ((c: Hono, next: () => Promise<void>) => Promise<void>) =>
  (c, next) =>
    serve(bind, options, [c], c.req.raw.headers, async (header, id) => {
      await next();
      if (!c.finalized) return c.header(header, id);
      const response = labelResponse(c.res, header, id);
      // Hono would otherwise copy the response once more, and throw where that cannot be done.
      c.res = undefined as never;
      c.res = response;
    });

/** Middleware for Express. The scope ends when the response has been sent, or the client has gone. */
export const expressMiddleware =
  <Req extends ExpressRequest, Res extends ExpressResponse, Providers extends readonly Provider[] | []>(
    bind: Bind<[req: Req, res: Res], Providers>,
    options?: MiddlewareOptions<[req: Req, res: Res]>,
  ): ((req: Req, res: Res, next: () => void) => Promise<void>) =>
  (req, res, next) =>
    serve(
      bind,
      options,
      [req, res],
      req,
      (header, id) =>
        new Promise<void>((resolve) => {
          res.setHeader(header, id);
          emitInScope(req);
          emitInScope(res);
          const { socket } = req;
          const end = () => {
            socket?.off?.("close", end);
            resolve();
          };
          // A pipelined response that is still waiting for its turn is never told that the connection has gone.
          socket?.on?.("close", end);
          res.once("close", end);
          if (res.closed || socket?.destroyed) end();
          next();
        }),
    );
