/**
 * Follows redirects in the place of `fetch`, which would take the baggage along to any origin.
 *
 * https://fetch.spec.whatwg.org/#http-redirect-fetch
 */
import { IN_WORKERD } from "../../base/probes.js";
import { isThenable } from "../functions.js";
import { keepBody } from "./bodies.js";
import { type FetchArguments, headersOf, isRequest, optionOf, urlOf, withOptions } from "./fetch-arguments.js";
import { httpOrigin, targetOrigin } from "./origins.js";
import { afterRedirect, type Referral } from "./referrer.js";

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;
const BODY_HEADERS = ["content-encoding", "content-language", "content-length", "content-location", "content-type"];
/** What Node's `fetch` keeps from another origin. The standard names only the first. */
const ORIGIN_HEADERS = ["authorization", "proxy-authorization", "cookie", "host"];
/** The options that a `Request` may hold, and that stay the same at each redirect. */
const KEPT_OPTIONS = ["signal", "cache", "credentials", "mode", "keepalive", "cf"] as const;

export interface Route {
  send(...args: FetchArguments): Promise<Response>;
  isAllowed(origin: string): boolean;
  /** Takes the declared variables out of a request for an origin that is not allowed. */
  strip(headers: Headers): void;
}

/** A browser hides where a redirect leads. We recognise one by its hiding `set-cookie` too, which servers do not. */
export const canSeeRedirects = (): boolean =>
  new Response(null, { headers: { "set-cookie": "a=b" } }).headers.has("set-cookie");

const isRedirect = (response: Response): boolean =>
  REDIRECTS.includes(response?.status) && response.headers.has("location");

function fail(reason: string): never {
  throw new TypeError(`fetch cannot follow the redirect: ${reason}`);
}

/** Node gives a header's bytes as Latin-1, yet follows a `Location` as UTF-8. workerd has decoded it already. */
function locationOf(response: Response): string {
  const location = response.headers.get("location")!;
  if (IN_WORKERD || /[\u0100-\uffff]/.test(location)) return location;
  return new TextDecoder().decode(Uint8Array.from(location, (byte) => byte.charCodeAt(0)));
}

function markRedirected(response: Response): Response {
  const { clone } = response;
  return Object.defineProperties(response, {
    redirected: { value: true, configurable: true },
    clone: { value: () => markRedirected(clone.call(response)), writable: true, configurable: true },
  });
}

/** What a redirect needs of a request. It is read at the call, because the caller may change its arguments later. */
function describe(args: FetchArguments) {
  const [, init] = args;
  const { referrer, referrerPolicy } = isRequest(init) ? init : withOptions(args, {})[1]!;
  const options = Object.fromEntries(KEPT_OPTIONS.map((key) => [key, optionOf(args, key)])) as RequestInit;
  return {
    url: String(urlOf(args)),
    method: optionOf(args, "method") ?? "GET",
    headers: headersOf(args),
    body: keepBody(args),
    referral: { referrer, referrerPolicy } as Referral,
    init: withOptions(["", isRequest(init) ? {} : init], options)[1],
  };
}

async function follow(route: Route, request: ReturnType<typeof describe>, response: Response): Promise<Response> {
  const { headers, init } = request;
  let { url, method, body: kept, referral } = request;
  let body: BodyInit | undefined;

  for (let count = 1; ; count++) {
    const { status } = response;
    response.body?.cancel().catch(() => {});
    if (count > MAX_REDIRECTS) fail(`there are more than ${MAX_REDIRECTS}`);
    const from = new URL(url, globalThis.location?.href);
    url = new URL(locationOf(response), from).href;
    const origin = httpOrigin(url) ?? fail("it leads to no HTTP URL");
    referral = afterRedirect(referral, from, response);

    if (kept?.isStream && status != 303) fail("a stream cannot be sent twice");
    if (status == 303 ? !/^(GET|HEAD)$/i.test(method) : status < 303 && /^POST$/i.test(method)) {
      [method, kept, body] = ["GET", undefined, undefined];
      for (const name of BODY_HEADERS) headers.delete(name);
    }
    body ??= await kept?.read();

    if (origin != targetOrigin(from)) for (const name of ORIGIN_HEADERS) headers.delete(name);
    const isAllowed = route.isAllowed(origin);
    if (!isAllowed) route.strip(headers);

    // With the baggage gone, `fetch` can follow the rest.
    const redirect = isAllowed ? "manual" : "follow";
    const options: RequestInit = { ...referral, method, body, headers: new Headers(headers), redirect };
    response = await route.send(...withOptions([url, init], options));
    if (!isAllowed || !isRedirect(response)) return markRedirected(response);
  }
}

/** As `route.send(...args)` with `redirect: "follow"`, for a request that has baggage. */
export function sendFollowing(route: Route, args: FetchArguments): Promise<Response> {
  const request = describe(args);
  const sent = route.send(...withOptions(args, { redirect: "manual" }));
  if (!isThenable(sent)) return sent;
  return Promise.resolve(sent)
    .then((response) => (isRedirect(response) ? follow(route, request, response) : response))
    .finally(() => request.body?.release?.());
}
