import type { Store } from "./mapping.js";
import type { AsyncContextNamespace } from "./types.js";

/** Where the current context is kept. */
export type Backing = "native" | "engine" | "patched";

export interface Installation {
  AsyncContext: AsyncContextNamespace;
  backing: Backing;
  /** Restores every patched property and removes the global, for all copies of the package. */
  uninstall(): void;
}

/**
 * What the first copy of the package leaves on the global object. Later copies, of any version, and code that the
 * build plugin compiled depend on its shape, so members may be added but never changed.
 */
export interface Registration extends Installation {
  store: Store;
  /** The options in force, with their defaults filled in. */
  settings: object;
  /** Extends the installation to a same-origin iframe. */
  adopt?(realm: typeof globalThis): void;
}

export const REGISTRY = Symbol.for("async-context-polyfill");

export const registrationOf = (realm: object): Registration | undefined =>
  (realm as { [REGISTRY]?: Registration })[REGISTRY];
