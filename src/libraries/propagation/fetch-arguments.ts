/** Reads the arguments of `fetch`, and makes new ones with another `baggage` header. The caller's stay as they are. */
import { isObject } from "../../base/intrinsics.js";

export type FetchArguments = [input: RequestInfo | URL, init?: RequestInit | undefined];

/** `cf` is an option that only workerd has. */
type Options = RequestInit & { cf?: unknown };

/** `instanceof` would be false for a request from an iframe. */
export const isRequest = (value: unknown): value is Request => isObject(value) && "url" in value && "bodyUsed" in value;

export const urlOf = ([input]: FetchArguments): unknown => (isRequest(input) ? input.url : input);

export const optionOf = <Key extends keyof Options>([input, init]: FetchArguments, key: Key): Options[Key] =>
  (init as Options | undefined)?.[key] ?? (isRequest(input) ? (input as Options)[key] : undefined);

export const headersOf = (args: FetchArguments): Headers => new Headers(optionOf(args, "headers"));

/** The `baggage` header, or `undefined` if the headers are an iterator, which a look would use up. */
export function peekBaggage(args: FetchArguments): string | undefined {
  const headers = optionOf(args, "headers");
  if (isObject(headers) && Symbol.iterator in headers && "next" in headers) return undefined;
  return new Headers(headers).get("baggage") ?? "";
}

/** Any option at all resets a request's referrer and its policy, so they have to be given again beside ours. */
const referralOf = ({ referrer, referrerPolicy }: Request): RequestInit => ({ referrer, referrerPolicy });

const hasOptions = (init: RequestInit | undefined): boolean =>
  Object.values(init ?? {}).some((value) => value !== undefined);

export function withOptions([input, init]: FetchArguments, options: RequestInit): FetchArguments {
  // Edge workers pass a request as the options, to send it to another URL.
  if (isRequest(init)) return [input, new Request(init, { ...referralOf(init), ...options })];
  const kept = isRequest(input) && !hasOptions(init) && referralOf(input);
  // The copy keeps options that no standard names, such as Node's `dispatcher`, and options that are inherited.
  const prototype = Object.getPrototypeOf(init ?? {}) as object | null;
  return [input, Object.setPrototypeOf({ ...kept, ...init, ...options }, prototype) as RequestInit];
}

export function updateBaggage(headers: Headers, change: (header: string) => string): Headers {
  const header = change(headers.get("baggage") ?? "");
  if (header) headers.set("baggage", header);
  else headers.delete("baggage");
  return headers;
}

export function withBaggage(args: FetchArguments, change: (header: string) => string): FetchArguments {
  function copy(request: Request, options?: RequestInit): Request {
    const result = new Request(request, options);
    updateBaggage(result.headers, change);
    return result;
  }

  const [input, init] = args;
  // In Node 24, even a plain copy of a request loses its referrer, which `fetch` would read from the options.
  if (isRequest(init)) return [input, copy(init, referralOf(init))];
  if (isRequest(input) && init?.headers === undefined && init?.body === undefined) return [copy(input), init];
  return withOptions(args, { headers: updateBaggage(headersOf(args), change) });
}
