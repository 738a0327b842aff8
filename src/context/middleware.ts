import { AsyncContext } from "../index.js";
import { type Bindings, provideAll, type Provider } from "./provide-all.js";

/** `Args` is what the framework passes for a request. */
export interface MiddlewareOptions<Args extends unknown[]> {
  /** The header that carries the id, in and out. `x-request-id` by default. */
  header?: string;
  /** Whether to keep an incoming id that is well formed. By default it is kept. */
  trust?: (id: string, ...args: Args) => boolean;
  /** Makes an id for a request that has none to keep. A random UUID by default. */
  generate?: () => string;
}

/** Says what to provide for one request. */
type Bind<Args extends unknown[], Providers extends readonly Provider[]> = (
  id: string,
  ...args: Args
) => Bindings<Providers>;

interface HonoContext {
  req: { header(name: string): string | undefined };
  res: Response;
  header(name: string, value: string): void;
}

interface Emitter {
  emit(event: never, ...args: never[]): unknown;
}

interface ExpressRequest extends Emitter {
  get(name: string): string | undefined;
}

interface ExpressResponse extends Emitter {
  closed: boolean;
  setHeader(name: string, value: string): unknown;
  once(event: "close", listener: () => void): unknown;
}

/** Picks the request's id, and runs `handle` in the request's scope. */
const serve = <Args extends unknown[], Providers extends readonly Provider[], Result>(
  bind: Bind<Args, Providers>,
  { header = "x-request-id", trust, generate }: MiddlewareOptions<Args> = {},
  args: Args,
  read: (header: string) => string | null | undefined,
  handle: (header: string, id: string) => Promise<Result>,
): Promise<Result> => {
  let id = read(header) ?? "";
  // An id ends up in logs, headers and pages, so it holds nothing that would need escaping there.
  if (!/^\w[\w.:=+/-]{0,127}$/.test(id) || (trust && !trust(id, ...args))) id = generate?.() ?? crypto.randomUUID();
  return provideAll(bind(id, ...args), () => handle(header, id));
};

/** A protocol switch, a network error and an opaque response cannot be copied, and take no header. */
const takesHeaders = (response: Response) => response?.status > 199;

/** Wraps a handler from `Request` to `Response`. The scope ends when the handler has its response. */
export const fetchMiddleware =
  <Args extends [request: Request, ...rest: unknown[]], Providers extends readonly Provider[] | []>(
    handler: (...args: Args) => Response | PromiseLike<Response>,
    bind: Bind<NoInfer<Args>, Providers>,
    options?: MiddlewareOptions<NoInfer<Args>>,
  ): ((...args: Args) => Promise<Response>) =>
  async (...args) =>
    serve(
      bind,
      options,
      args,
      (header) => args[0].headers.get(header),
      async (header, id) => {
        let response = await Promise.resolve(handler(...args));
        // The handler's own response may be immutable, or shared between requests.
        if (takesHeaders(response)) (response = new Response(response.body, response)).headers.set(header, id);
        return response;
      },
    );

/** Middleware for Hono. The scope ends when the later handlers have their response. */
export const honoMiddleware =
  <Hono extends HonoContext, Providers extends readonly Provider[] | []>(
    bind: Bind<[c: Hono], Providers>,
    options?: MiddlewareOptions<[c: Hono]>,
  ): ((c: Hono, next: () => Promise<void>) => Promise<void>) =>
  (c, next) =>
    serve(
      bind,
      options,
      [c],
      (header) => c.req.header(header),
      async (header, id) => {
        await next();
        if (takesHeaders(c.res)) c.header(header, id);
      },
    );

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
      (header) => req.get(header),
      (header, id) =>
        new Promise<void>((resolve) => {
          res.setHeader(header, id);
          // The socket fires these events, in no request's context or in that of the one before on the connection.
          for (const emitter of [req, res]) emitter.emit = AsyncContext.Snapshot.wrap(emitter.emit);
          res.once("close", resolve);
          if (res.closed) resolve();
          next();
        }),
    );
