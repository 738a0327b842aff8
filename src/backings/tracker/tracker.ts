/**
 * Keeps the current mapping across a native `await`, which hands script no callback. docs/architecture.md has pictures.
 *
 * An await of a promise is seen (await.ts), and its continuation is put between two reactions, `enter` and `leave`.
 *
 * An await of anything else is not seen, but its continuation joins the microtask queue at once. So each change of mapping
 * queues a *marker*, a job that makes that mapping current. The jobs up to the next marker are its *segment*. They may
 * await again, unseen, so a marker goes on to the back of the queue, and opens their next *generation*. Script cannot
 * tell whether a segment holds any job, so it does that `awaitDepth` times after the last sign of life.
 *
 * Invariants:
 * 1. A job that no hook saw runs in the mapping of its segment.
 * 2. `tail`, the segment that new jobs join, has the current mapping or the empty one. Never a third.
 * 3. A segment that is not empty is always followed by a marker, so a drained queue leaves the empty mapping current.
 * 4. An awaited promise has the reactions enter, continuation, leave, in that order. The leave is added late,
 *    but before the current mapping changes, so nothing of another mapping can come between them.
 */
import { EMPTY, type Mapping, type Store } from "../../base/mapping.js";
import { apply, IN_WORKERD } from "../../base/intrinsics.js";
import { addReaction, nativeThen, queueJob } from "./jobs.js";
import { strand } from "./stranded.js";

interface Segment {
  mapping: Mapping;
  /** How many more generations inherit the mapping, unless a hook or a read renews it. */
  life: number;
}

let awaitDepth = 0;
let current = EMPTY;
/** The mapping of the segment that is being drained, and the life that it leaves to its next generation. */
let headMapping = EMPTY;
let headLife = 0;
let tail: Segment = { mapping: EMPTY, life: 0 };
/** The promise that has an enter, and no leave yet. */
let owesLeave: object | undefined;
/** The promise whose enter has run, and whose leave has not. */
let entered: object | undefined;
let beforeChange: (() => void) | undefined;

/** With a depth of 0 there are no markers, and every unseen job runs in the empty mapping. */
export const hasSegments = (): boolean => awaitDepth > 0;

function addOwedLeave(): void {
  const promise = owesLeave;
  if (promise) {
    owesLeave = undefined;
    addReaction(promise, leave);
  }
}

/**
 * Makes `mapping` current, and hands it on to `life` generations of unseen jobs. Returns whether that took a new segment.
 * A marker that is running offers its own as `reused`, and then queues itself again.
 */
function switchTo(mapping: Mapping, life = awaitDepth, reused?: Segment): boolean {
  if (mapping !== current) {
    const callback = beforeChange;
    beforeChange = undefined;
    callback?.();
    addOwedLeave();
  }
  const inherited = life > 0 ? mapping : EMPTY;
  const isNew = tail.mapping !== inherited;
  if (isNew) {
    tail = reused ?? queueMarker();
    tail.mapping = inherited;
  }
  if (isNew || life > tail.life) tail.life = life;
  current = mapping;
  return isNew;
}

function queueMarker(): Segment {
  const segment = { mapping: EMPTY, life: 0 };
  queueJob(() => openSegment(segment));
  return segment;
}

function openSegment(segment: Segment): boolean {
  if (entered && segment === tail) {
    strand(entered, segment.mapping);
    segment.mapping = EMPTY;
  }
  entered = undefined;
  headMapping = segment.mapping;
  headLife = segment.life - 1;
  return switchTo(headMapping, headLife, segment);
}

export function enter(promise: object, mapping: Mapping): void {
  // Still owed means that the mapping has not changed since the await: there will be nothing to leave.
  if (owesLeave === promise && headMapping === mapping) owesLeave = undefined;
  else if (awaitDepth) entered = promise;
  // In workerd the leave may come in a later turn, and there is no marker to notice.
  else if (IN_WORKERD) queueJob(leave);
  switchTo(mapping);
}

export function leave(): void {
  entered = undefined;
  switchTo(headMapping, headLife);
}

/** Called where the engine is about to add a reaction to `promise`. Throws if it is no promise. */
export function followReaction(promise: object): void {
  const mapping = snapshot();
  addOwedLeave();
  addReaction(promise, () => enter(promise, mapping));
  owesLeave = promise;
  // The mapping may not change again in this request, and the leave must not wait for another to add it.
  if (IN_WORKERD && mapping === EMPTY) queueJob(addOwedLeave);
}

/** Whoever asks for the mapping is a sign of life. */
function snapshot(): Mapping {
  if (awaitDepth && current !== EMPTY) switchTo(current);
  return current;
}

export function trackerStore(depth: number): Store {
  awaitDepth = depth;
  return {
    snapshot,
    nativeThen,
    run(mapping, fn, self, args) {
      const previous = current;
      switchTo(mapping);
      try {
        return apply(fn, self, args) as unknown;
      } finally {
        try {
          switchTo(previous);
        } catch {
          // The stack is full, so no marker can be queued. Empty the open segment: its jobs get the default.
          tail.mapping = EMPTY;
          current = previous;
        }
      }
    },
    swap(mapping) {
      const previous = current;
      if (awaitDepth || owesLeave || beforeChange) switchTo(mapping);
      else current = mapping;
      return previous;
    },
    beforeChange(callback) {
      beforeChange = callback;
    },
  };
}
