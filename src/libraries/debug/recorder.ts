/** Wraps the members of the store, through which the core makes every change of context but those of a native `await`. */
import type { Callable, Mapping, Store } from "../../base/mapping.js";
import { followCompiledCode } from "./compiled.js";
import { recordRun, type Run, trailWithGap } from "./runs.js";
import { currentTrail, enterTrail } from "./shadow.js";
import { extend, newTrail, type Trail } from "./trail.js";

/** Where a listener was added, a function wrapped or a request sent. It is kept for each mapping apart, and no longer than the mapping. */
const starts = new WeakMap<object, WeakMap<Mapping, { trail: Trail; site: string | undefined }>>();

const isEvent = (value: unknown): value is Event => typeof Event == "function" && value instanceof Event;

export class Recorder {
  /** How many times anyone has asked for the current mapping. */
  snapshots = 0;
  /** The call of `Variable.prototype.run` that is about to make its mapping current. */
  starting: { variable: unknown; run: Run; caller: Trail } | undefined;
  onCallback: ((callback: unknown) => void) | undefined;
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
    const { snapshot, run, swap } = store;
    store.snapshot = () => {
      this.snapshots++;
      return snapshot.call(store);
    };
    store.run = (...call) => {
      const [mapping, fn, , args] = call;
      this.onCallback?.(fn);
      const goBack = enterTrail(this.#trailOfCall(mapping, fn, args[0]));
      try {
        return run.apply(store, call);
      } finally {
        goBack();
      }
    };
    if (swap) store.swap = followCompiledCode(swap.bind(store));
  }

  /** Asking for the mapping renews its life in the tracker, so this may be called only where the core asks anyway. */
  trail(): Trail {
    const trail = currentTrail(this.#store.snapshot());
    // A listener of the user's input is not wrapped, so it shows only in `window.event`.
    const event =
      trail.mapping.length || trail.lost || trail.event ? undefined : (globalThis as { event?: unknown }).event;
    return isEvent(event) && event.isTrusted ? { ...trail, event: event.type } : trail;
  }

  /** Notes a call that leads to a callback later: `key` is the callback, or the target of its event. */
  noteStart(key: object, site: string | undefined): void {
    const trail = this.trail();
    if (!trail.mapping.length) return;
    if (!starts.has(key)) starts.set(key, new WeakMap());
    starts.get(key)!.set(trail.mapping, { trail, site });
  }

  #trailOfCall(mapping: Mapping, fn: Callable, argument: unknown): Trail | undefined {
    const { starting } = this;
    this.starting = undefined;
    if (starting) return recordRun(mapping, starting.variable, starting.run, starting.caller);
    if (!mapping.length) return isEvent(argument) ? { ...newTrail(mapping), event: argument.type } : undefined;
    if (!isEvent(argument)) {
      const wrapped = starts.get(fn)?.get(mapping);
      return wrapped ? extend(wrapped.trail, "Snapshot.wrap", wrapped.site) : currentTrail(mapping);
    }
    const start = starts.get(argument.target!)?.get(mapping) ?? starts.get(fn)?.get(mapping);
    return extend(start?.trail ?? trailWithGap(mapping), `${argument.type} event`, start?.site);
  }
}
