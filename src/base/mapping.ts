/**
 * The proposal's Async Context Mapping, as `[variable, value, variable, value, …]`.
 * A mapping is flat and never changes, so a shadowed value is not kept alive by its shadow.
 *
 * https://tc39.es/proposal-async-context/#sec-asynccontext-mapping-record-specification-type
 */
export type Mapping = readonly unknown[];

export type Callable = (...args: never[]) => unknown;

/** Where a backing keeps the agent's [[AsyncContextMapping]]. */
export interface Store {
  /** https://tc39.es/proposal-async-context/#sec-asynccontextsnapshot */
  snapshot(): Mapping;
  /**
   * Calls `fn` between two AsyncContextSwaps: to `mapping`, and back. `isFromHost` says that the host is the caller, and
   * reports what `fn` throws as uncaught. Only the `/errors` entry, which wraps this method, reads it.
   */
  run(mapping: Mapping, fn: Callable, self: unknown, args: ArrayLike<unknown>, isFromHost?: boolean): unknown;
  /**
   * Returns the mapping that it replaced. Absent where the engine can only scope a mapping to a call.
   *
   * https://tc39.es/proposal-async-context/#sec-asynccontextswap
   */
  swap?(mapping: Mapping): Mapping;
  /** Calls `callback` once, just before another mapping becomes current. It replaces a callback that still waits. */
  beforeChange?(callback: () => void): void;
  /** The engine's own `Promise.prototype.then`, where that is patched. Compiled code tells a real promise by it. */
  nativeThen?: Callable;
  /** The `/errors` entry sets this. It is told of each error that an `await` throws, with the awaiting code's mapping. */
  onError?: ((error: unknown, mapping: Mapping) => void) | undefined;
}

export const EMPTY: Mapping = [];

let store: Store;

export function useStore(chosen: Store): void {
  store = chosen;
}

export const AsyncContextSnapshot: Store["snapshot"] = () => store.snapshot();

export const runInMapping: Store["run"] = (mapping, fn, self, args, isFromHost) =>
  store.run(mapping, fn, self, args, isFromHost);

export const beforeMappingChanges = (callback: () => void): void => store.beforeChange?.(callback);
