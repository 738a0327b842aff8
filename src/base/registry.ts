import type { CompilerContract } from "./compiler-contract.js";
import type { Callable, Store } from "./mapping.js";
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
  /** The class that the engine backing uses. Copies from before version 0.2.0 lack it. */
  AsyncLocalStorage?: unknown;
  /** Extends the installation to a same-origin iframe. */
  adopt?(realm: typeof globalThis): void;
  /** Follows the promises of a popup, which calls this once it has an installation of its own. Some builds lack it. */
  followPopup?(realm: typeof globalThis): void;
  /** Compiled code calls this before it first uses the store. Copies from before version 0.2.0 lack it. */
  connectCompiledCode?(): CompilerContract;
  /**
   * Lets an opt-in entry replace a function as a patch would: it prints as the original, and `uninstall` restores it.
   * It does nothing to a frozen object. Copies from before version 0.2.0 lack it.
   */
  replaceFunction?(object: object, key: PropertyKey, make: (original: Callable) => Callable): void;
}

export const REGISTRY = Symbol.for("async-context-polyfill");

export const registrationOf = (realm: object): Registration | undefined =>
  (realm as { [REGISTRY]?: Registration })[REGISTRY];
