import type { Callable, Mapping } from "./mapping.js";

/** A mapping that is chosen after the call that runs in it has begun. */
export interface MappingCell {
  mapping: Mapping;
}

/**
 * What the core tells the build plugin's runtime, and does for it, besides the members of `Store`. Published libraries
 * hold compiled code, so members may be added but never changed.
 */
export interface CompilerContract {
  /** The store's own empty mapping. The tracker has no work to do in it, as it would in any other empty array. */
  empty: Mapping;
  /** Whether a job that the engine queues by itself, such as a thenable's, runs in the mapping that was current then. */
  followsJobs: boolean;
  /** The `constructor` by which `await` knows a promise of its own. With `preserve: "stacks"` no promise has it. */
  NativePromise: PromiseConstructor;
  /**
   * Says that the engine is about to await `value`, and that the code after the `await` restores its own mapping. The
   * tracker then adds no reaction to it. A call with `undefined` lets go of a value that was no promise.
   */
  willAwait?(value: unknown): void;
  /** Calls `fn` in whichever mapping `cell` holds at each read. A store has this if it cannot `swap`. */
  runInCell?(cell: MappingCell, fn: Callable, self: unknown, args: ArrayLike<unknown>): unknown;
}
