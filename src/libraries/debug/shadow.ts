/**
 * Keeps the current trail as the tracker keeps the current mapping: with markers in the microtask queue, and with a
 * reaction on each side of an `await`. docs/architecture.md describes both.
 *
 * The trail is not kept in the mapping, because the patches compare mappings by identity, and a copy for each hop would
 * change what some reads give. The shadow's markers also outlive the tracker's, so it sees what the depth limit loses.
 */
import type { Callable, Mapping } from "../../base/mapping.js";
import { trailWithGap } from "./runs.js";
import { extend, type Trail } from "./trail.js";

/** How many generations of unseen jobs the shadow follows beyond the tracker's last. Each costs a job for each hop. */
const EXTRA_DEPTH = 250;

interface Segment {
  trail: Trail | undefined;
  /** How many generations have passed since the last hook or read. */
  age: number;
}

/** Where the running code stands. `age` is above 0 in a job that no hook has seen. */
let here: Segment = { trail: undefined, age: 0 };
let head = here;
let tail = here;
let owesLeave: object | undefined;
let isReacting = false;
let tracker: { awaitDepth: number; nativeThen: Callable } | undefined;

const settled = (async () => {})();

/** Until this is called, a trail lasts only as long as the call that it was given to. */
export function followJobs(awaitDepth: number, nativeThen: Callable): void {
  tracker = { awaitDepth, nativeThen };
  Object.setPrototypeOf(settled, null);
}

/** Whether a read of a promise's `constructor` comes from this file. */
export const isShadowRead = (): boolean => isReacting;

function react(promise: object, reaction: (outcome: unknown) => void, onRejected = reaction): void {
  isReacting = true;
  try {
    Reflect.apply(tracker!.nativeThen, promise, [reaction, onRejected]);
  } finally {
    isReacting = false;
  }
}

function addOwedLeave(): void {
  const promise = owesLeave;
  owesLeave = undefined;
  if (promise) react(promise, () => moveTo(head));
}

function moveTo(next: Segment): void {
  if (next.trail !== here.trail) addOwedLeave();
  here = next;
  if (!tracker) return;
  const age = next.age + 1;
  const trail = age > tracker.awaitDepth + EXTRA_DEPTH ? undefined : next.trail;
  if (trail === tail.trail) return void (tail.age = Math.min(tail.age, age));
  const segment = (tail = { trail, age });
  react(settled, () => moveTo((head = segment)));
}

/** Makes `trail` current, and returns a function that goes back. */
export function enterTrail(trail: Trail | undefined): () => void {
  const previous = here;
  moveTo({ trail, age: 0 });
  return () => moveTo(previous);
}

/** Called where the engine is about to add the reaction of an `await`, and the tracker has added its own. */
export function followAwait(promise: object, trail: Trail | undefined, onError: (reason: unknown) => void): void {
  const enter = () => void enterTrail(trail);
  addOwedLeave();
  react(promise, enter, (reason) => (enter(), onError(reason)));
  owesLeave = promise;
  // In workerd the leave must not wait for another request to add it: that request may be over before it runs.
  react(settled, addOwedLeave);
}

/** The trail of the running code, whose real mapping is `mapping`. */
export function currentTrail(mapping: Mapping): Trail {
  let { trail } = here;
  if (trail && here.age) {
    // The job is the rest of an `await` that called no hook.
    const isLost = trail.mapping.length > 0 && !mapping.length && here.age > tracker!.awaitDepth;
    trail = extend(isLost ? { ...trail, mapping, lost: trail.mapping } : trail, "await");
    if (trail.mapping === mapping) enterTrail(trail);
  }
  return trail?.mapping === mapping ? trail : trailWithGap(mapping);
}
