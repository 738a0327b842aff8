/**
 * A store's chain of scopes. Each scope is a layer of entries, and a read looks through the layers towards the root.
 *
 * A poll that calls `provide` in each round, from inside the last round's scope, would make the chain grow for ever. So
 * now and then a new scope gets a pruned copy of the chain as its ancestors. The copy leaves out distant entries that
 * nearer ones hide. Code that still runs in the original scopes keeps using those.
 */
import type { Scope } from "./scope.js";

export interface Entry {
  value: unknown;
  frozen: boolean | undefined;
  expires: number;
  /** Whether `maxScopes` has taken the value away. The entry stays, so that it still hides an inherited value. */
  isEvicted?: boolean;
}

/** `undefined` marks a deleted key, and hides the ancestors' entries. */
export type Entries = Map<unknown, Entry | undefined>;

export interface Layer extends Scope {
  entries: Entries;
  parent?: Layer;
  /** How many more scopes may nest in this one before the chain is pruned. */
  room: number;
  /** The size and the time at which expired entries are next looked for. Absent until an entry can expire. */
  sweep?: { size: number; time: number };
  /** A copy that lacks the hidden entries. */
  isPartial?: boolean;
  /** What a scope shares with its copies, once it has any. */
  link?: {
    /** The scope that was copied. Once it has been collected, no code can run in it or write to it. */
    original: WeakRef<Layer> | undefined;
    /** All of the scope's entries, if they have changed since it was copied. */
    entries?: Entries;
  };
}

/**
 * Pruning copies this many of the nearest scopes whole. It also keeps this many of the outermost scopes in the chain,
 * even when all their entries are hidden, so that a later write to one of them still shows.
 */
const KEPT = 32;

export const createRoot = (): Layer => ({ entries: new Map(), room: 2 * KEPT });

const entriesOf = (layer: Layer): Entries => layer.link?.entries ?? layer.entries;

export function entriesToChange(layer: Layer): Entries {
  if (layer.link && !layer.isPartial) layer.link.entries = layer.entries;
  return entriesOf(layer);
}

const expiryOf = (entry: Entry | undefined): number => entry?.expires ?? Infinity;

export const dropExpired = (entries: Entries, key: unknown): boolean =>
  expiryOf(entries.get(key)) <= Date.now() && entries.delete(key);

/** The least time between two sweeps of a scope that has not grown, in milliseconds. */
const SWEEP_INTERVAL = 1000;

/**
 * Drops the expired entries that nobody asks for again. A timer could do that, but it would keep a process alive, and a
 * worker may not set one outside a request. So each use of the store checks whether a sweep is due. A sweep waits until
 * the scope has doubled or a second has passed, which keeps its cost for each write constant.
 */
export function sweepIfDue(layer: Layer): void {
  const { sweep } = layer;
  const entries = entriesOf(layer);
  if (!sweep || (entries.size < sweep.size && Date.now() < sweep.time)) return;
  for (const key of entries.keys()) dropExpired(entries, key);
  sweep.size = 2 * entries.size + 16;
  sweep.time = Date.now() + SWEEP_INTERVAL;
}

export function find(layer: Layer | undefined, key: unknown): Entry | undefined {
  for (; layer; layer = layer.parent) {
    const entries = entriesOf(layer);
    dropExpired(entries, key);
    if (entries.has(key)) return entries.get(key);
  }
}

/** The nearest first, and the root last. */
function chainOf(layer: Layer | undefined): Layer[] {
  const chain = [];
  for (; layer; layer = layer.parent) chain.push(layer);
  return chain;
}

/** What `find` gives for each key, in the order in which the keys first appear from the root. */
export const findAll = (layer: Layer): Entries =>
  new Map(
    chainOf(layer)
      .reverse()
      .flatMap((each) => [...entriesOf(each)].filter(([, entry]) => expiryOf(entry) > Date.now())),
  );

/** The enclosing scope itself where it still exists, so that a write to it reaches its own code. */
export const parentOf = ({ parent }: Layer): Layer | undefined => parent?.link?.original?.deref() ?? parent;

function prune(nearest: Layer): Layer {
  const chain = chainOf(nearest);
  const root = chain.pop()!;
  const hiddenUntil = new Map<unknown, number>();

  function canShow([key, entry]: [unknown, Entry | undefined]): boolean {
    const expires = expiryOf(entry);
    return expires > (hiddenUntil.get(key) ?? Date.now()) && !!hiddenUntil.set(key, expires);
  }

  const copies = chain.flatMap((layer, distance): Layer[] => {
    // workerd has no WeakRef under old compatibility dates.
    const link = (layer.link ??= { original: globalThis.WeakRef && new WeakRef(layer) });
    if (distance < KEPT) return [{ ...layer }];
    const entries = new Map([...entriesOf(layer)].filter(canShow));
    return entries.size || chain.length - distance <= KEPT ? [{ entries, link, room: 0, isPartial: true }] : [];
  });
  // The next pruning waits until the chain has doubled, which keeps the cost for each new scope constant.
  return copies.reduceRight((parent, copy) => Object.assign(copy, { parent, room: copies.length }), root);
}

export function createChild(layer: Layer): Layer {
  const parent = layer.room ? layer : prune(layer);
  return { entries: new Map(), parent, room: parent.room - 1 };
}
