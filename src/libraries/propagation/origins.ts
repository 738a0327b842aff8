/** Where baggage may go. */
import { refuse } from "./declarations.js";

/** The origin of an HTTP URL. Other schemes carry no headers, and their origins are opaque. */
export function httpOrigin(url: unknown, base?: string): string | undefined {
  try {
    const { origin, protocol } = new URL(url as string, base);
    return /^https?:$/.test(protocol) ? origin : undefined;
  } catch {
    return undefined;
  }
}

/** Resolves a relative URL as `fetch` does. */
export const targetOrigin = (url: unknown): string | undefined =>
  httpOrigin(url, globalThis.document?.baseURI ?? globalThis.location?.href);

/** The origin of this page or worker. A sandboxed iframe has none, and an `about:` iframe has its parent's. */
export function ownOrigin(): string | undefined {
  if (!globalThis.location || globalThis.origin == "null") return undefined;
  // A page's `var origin` replaces the global, so it is the second choice.
  return httpOrigin(location.origin) ?? httpOrigin(globalThis.origin);
}

export function checkOrigins(origins: unknown): string[] {
  if (!Array.isArray(origins)) refuse("origins must be an array");
  return origins.map((entry: unknown) => {
    const origin = httpOrigin(entry);
    // A path or a wildcard would promise a rule that is not applied.
    return origin && new URL(entry as string).href == origin + "/" && !/\*|%2A/i.test(origin)
      ? origin
      : refuse(`"${String(entry)}" is not an origin such as "https://api.example.com", with no path or wildcard`);
  });
}
