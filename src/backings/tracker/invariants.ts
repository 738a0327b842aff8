/** Asserts the four invariants that tracker.ts lists. The published builds hold none of this. */
import { EMPTY, type Mapping } from "../../base/mapping.js";
import { queueJob } from "./jobs.js";
import type { Segment } from "./tracker.js";

/** The property tests build the source with this constant set to true. */
export const CHECKS_INVARIANTS: boolean = false;

let queuedMarkers = 0;

/** A throw from one of the tracker's jobs would only reject a promise, so the test is told of a violation too. */
function assert(holds: boolean, invariant: string): void {
  if (holds) return;
  (globalThis as { onBrokenInvariant?(invariant: string): void }).onBrokenInvariant?.(invariant);
  throw new Error("The tracker broke an invariant: " + invariant);
}

export function countMarker(): void {
  queuedMarkers++;
}

/** `hasNewMarker` says that a marker has just been queued, so a job that is queued now is the first of its segment. */
export function checkSwitch(tail: Segment, current: () => Mapping, hasNewMarker: boolean): void {
  const { mapping } = tail;
  assert(mapping === current() || mapping === EMPTY, "2, the tail has the current mapping or the empty one");
  if (hasNewMarker) queueJob(() => assert(current() === mapping, "1, an unseen job runs in its segment's mapping"));
}

export function checkMarker(current: Mapping): void {
  queuedMarkers--;
  assert(current === EMPTY || queuedMarkers > 0, "3, a marker follows each segment that is not empty");
}

export function checkLeave(owesLeave: object | undefined): void {
  assert(!owesLeave, "4, the leave is added before the mapping changes");
}
