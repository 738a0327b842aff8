/**
 * Keeps the current mapping across a native `await`, which hands script no callback. docs/architecture.md has pictures.
 *
 * An `await` of a promise can be seen (await.ts). The tracker then adds two reactions to that promise, one on each side
 * of the engine's. The first, `enter`, makes the awaiting code's mapping current, and the second, `leave`, takes it away.
 *
 * An `await` of anything else cannot be seen, but the code after it joins the microtask queue at once. So each change of
 * mapping queues a *marker*, a job that makes that mapping current. The jobs up to the next marker are its *segment*:
 *
 *     v.run("A", async () => { await 1; v.get(); });     // queues: marker A, the rest of the function, marker empty
 *
 * The jobs of a segment may await again, unseen. So a marker that has run goes to the back of the queue again, where it
 * opens their next *generation*. Script cannot tell whether a segment holds any job, so a marker does that `awaitDepth`
 * times after the last read or hook in its mapping, and then stops.
 *
 * Four invariants hold, and invariants.ts asserts them in the build that the property tests run on:
 * 1. A job that no hook saw runs in the mapping of its segment.
 * 2. `tail`, the segment that new jobs join, has either the current mapping or the empty one.
 * 3. A segment that is not empty is always followed by a marker, so a drained queue leaves the empty mapping current.
 * 4. An awaited promise has the reactions enter, continuation and leave, in that order. The leave is added late, but
 *    before the current mapping changes, so no reaction of another mapping can come between them.
 */
import { apply } from "../../base/intrinsics.js";
import { EMPTY, type Mapping, type Store } from "../../base/mapping.js";
import type { Host } from "./host.js";
import { CHECKS_INVARIANTS, checkLeave, checkMarker, checkSwitch, countMarker } from "./invariants.js";
import { addReaction, nativeThen, queueJob } from "./jobs.js";

export interface Segment {
  mapping: Mapping;
  /** How many more generations inherit the mapping, unless a hook or a read renews it. */
  life: number;
}

let awaitDepth = 0;
let host: Host | undefined;
let current = EMPTY;
/** The mapping of the segment whose jobs are running now, and the life that it leaves to its next generation. */
let headMapping = EMPTY;
let headLife = 0;
let tail: Segment = { mapping: EMPTY, life: 0 };
/** The promise that has been given an enter, and no leave yet. The hook runs before the engine adds its own reaction. */
let owesLeave: object | undefined;
let beforeChange: (() => void) | undefined;

/** With a depth of 0 there are no markers, and every unseen job runs in the empty mapping. */
export const hasSegments = (): boolean => awaitDepth > 0;

export function addOwedLeave(): void {
  if (!owesLeave) return;
  // This throws on a full stack, and the leave is then still owed.
  addReaction(owesLeave, leave);
  owesLeave = undefined;
}

/**
 * Makes `mapping` current, and hands it on to `life` generations of unseen jobs. Returns whether that took a new segment.
 * A marker that is running offers its own segment as `reused`, and queues itself again if the offer is taken.
 */
function switchTo(mapping: Mapping, life = awaitDepth, reused?: Segment): boolean {
  if (mapping !== current) {
    const callback = beforeChange;
    beforeChange = undefined;
    callback?.();
    addOwedLeave();
    if (CHECKS_INVARIANTS) checkLeave(owesLeave);
  }
  const inherited = life > 0 ? mapping : EMPTY;
  const isNew = tail.mapping !== inherited;
  if (isNew) {
    tail = reused ?? queueMarker();
    tail.mapping = inherited;
    if (CHECKS_INVARIANTS) countMarker();
  }
  if (isNew || life > tail.life) tail.life = life;
  current = mapping;
  if (CHECKS_INVARIANTS) checkSwitch(tail, () => current, isNew && !reused);
  return isNew;
}

function queueMarker(): Segment {
  const segment = { mapping: EMPTY, life: 0 };
  queueJob(() => openSegment(segment));
  return segment;
}

/** The work of a marker. Returns whether the marker is to be queued again. */
function openSegment(segment: Segment): boolean {
  if (host?.isAbandoned(segment.mapping, segment === tail)) segment.mapping = EMPTY;
  headMapping = segment.mapping;
  headLife = segment.life - 1;
  const isQueuedAgain = switchTo(headMapping, headLife, segment);
  if (CHECKS_INVARIANTS) checkMarker(current);
  return isQueuedAgain;
}

/**
 * A host that terminates a script skips its `finally` blocks and drops its queued jobs, our markers among them. This
 * forgets what such a script left behind, before anything is read or `next` becomes current.
 */
function recover(next: Mapping): void {
  if ((next !== EMPTY || current !== EMPTY || headMapping !== EMPTY) && host!.hasEndedLastTurn()) {
    addOwedLeave();
    current = headMapping = EMPTY;
    tail = { mapping: EMPTY, life: 0 };
  }
}

export function enter(promise: object, mapping: Mapping): void {
  if (host) recover(mapping);
  // If the leave is still owed, the mapping has not changed since the `await`. If the segment has that mapping too, a
  // leave would switch to what is current anyway, so it is left out. A loop of awaits in one task takes this path.
  if (owesLeave === promise && headMapping === mapping) owesLeave = undefined;
  else host?.afterEnter?.(promise);
  switchTo(mapping);
}

/** Goes back to the mapping of the segment that is running. */
export function leave(): void {
  host?.afterLeave?.();
  switchTo(headMapping, headLife);
}

/** Gives a reaction to a rejection that also tells `/errors` what the `await` is about to throw. */
function reporting(reaction: () => void, mapping: Mapping): (reason: unknown) => void {
  return (reason) => {
    reaction();
    store.onError?.(reason, mapping);
  };
}

/** Called where the engine is about to add a reaction to `promise`. Throws a TypeError if it is no promise. */
export function followReaction(promise: object): void {
  const mapping = snapshot();
  // The last enter was added to this promise in this mapping, so it covers the new reaction too. Without this, each
  // read of a pending promise's `constructor` would keep two more reactions alive.
  if (owesLeave === promise && awaitDepth && !host?.runsReactionsApart) return;
  addOwedLeave();
  const reaction = (): void => enter(promise, mapping);
  addReaction(promise, reaction, store.onError ? reporting(reaction, mapping) : reaction);
  owesLeave = promise;
  host?.afterAwait?.(mapping);
}

/** A read shows that the task is still running, so it renews the life of the mapping's segment. */
function snapshot(): Mapping {
  if (host) recover(EMPTY);
  if (awaitDepth && current !== EMPTY) switchTo(current);
  return current;
}

/** Each installation gets a store of its own, because opt-in entries replace its members. */
let store: Store;

export function trackerStore(depth: number, chosenHost: Host | undefined): Store {
  awaitDepth = depth;
  host = chosenHost;
  return (store = {
    snapshot,
    nativeThen,
    onError: undefined,
    run(mapping, fn, self, args) {
      if (host) recover(mapping);
      const previous = current;
      switchTo(mapping);
      try {
        return apply(fn, self, args) as unknown;
      } finally {
        try {
          switchTo(previous);
        } catch {
          // The stack is full, so no marker can be queued. The open segment is emptied, and its jobs get the default.
          tail.mapping = EMPTY;
          current = previous;
        }
      }
    },
    swap(mapping) {
      if (host) recover(mapping);
      const previous = current;
      if (awaitDepth || owesLeave || beforeChange) switchTo(mapping);
      else current = mapping;
      return previous;
    },
    beforeChange(callback) {
      beforeChange = callback;
    },
  });
}
