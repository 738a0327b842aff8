import { AsyncContext } from "../../entries/index.js";

/** Stands for one storage, until that is disabled. */
export interface Key {
  isDisabled: boolean;
}

/**
 * For each storage that has a store, the ticket under which the storage keeps it. A context holds only tickets, so a
 * storage that is disabled or dropped lets go of its stores even while those contexts live. A map never changes once
 * it is current.
 */
export type Stores = ReadonlyMap<Key, object>;

/** One variable holds them all, so that a stream can carry the stores and leave every other variable alone. */
export const stores = new AsyncContext.Variable<Stores>({ name: "AsyncLocalStorage" });
