import { type Cause, currentCause, merge, NO_CAUSE } from "./causes.js";
import type { Lanes, Root } from "./internals.js";
import { deferredLanes, firstOf, RETRIES, syncLanes, TRANSITIONS, UPDATES, URGENT, withoutFirst } from "./lanes.js";

class CausesByLane {
  readonly #causes = new Map<Lanes, Cause>();

  add(lanes: Lanes, cause: Cause): void {
    for (let rest = lanes; rest; rest = withoutFirst(rest)) {
      this.#causes.set(firstOf(rest), merge(this.#causes.get(firstOf(rest)), cause));
    }
  }

  /** The merged cause of those lanes that have one. */
  get(lanes: Lanes): Cause | undefined {
    let cause: Cause | undefined;
    for (let rest = lanes; rest; rest = withoutFirst(rest)) cause = merge(cause, this.#causes.get(firstOf(rest)));
    return cause;
  }

  take(lanes: Lanes): Cause | undefined {
    const cause = this.get(lanes);
    for (let rest = cause ? lanes : 0; rest; rest = withoutFirst(rest)) this.#causes.delete(firstOf(rest));
    return cause;
  }
}

/**
 * Knows the cause of each pending lane of one root, from the writes to its `pendingLanes` and `entangledLanes`.
 *
 * React writes `pendingLanes |= lane`, so an update shows its lane only if that lane was not pending yet. Otherwise the
 * lane follows from what comes next: an update in a transition also writes `entangledLanes`, and no other update does.
 */
export class Ledger {
  readonly #root: Root;
  readonly #updates = new CausesByLane();
  /** Lanes that React opens by itself, to render ahead what is hidden or what stands beside a suspended component. */
  readonly #warmUps = new CausesByLane();
  /** The cause of the latest update, while its lane is not known. */
  #unplaced: Cause | undefined;
  /** The lane that all transitions get until React's next microtask, if one of them has just opened it. */
  #transitionOfEvent: Lanes = 0;
  /** The cause of the lanes that the commit in progress has finished. */
  #finished: Cause | undefined;
  #ofNextUpdate: Cause | undefined;
  /** Whether `expiredLanes` has been written since `pendingLanes` was. */
  #hasExpired = false;

  constructor(root: Root) {
    this.#root = root;
    // `hydrateRoot` makes its first update before the root can be found.
    this.#updates.add(root.pendingLanes, currentCause());
  }

  /** Whether a commit has finished its lanes, and has not yet put its tree in place. */
  get isFinishing(): boolean {
    return !!this.#finished;
  }

  /** Called just before `pendingLanes` changes to `lanes`. `rendering` are the lanes of the scheduler's running task. */
  notePending(lanes: Lanes, rendering: Lanes): void {
    this.#placeOutsideTransitions();
    this.#hasExpired = false;
    const opened = lanes & ~this.#root.pendingLanes;
    const finished = this.#root.pendingLanes & ~lanes;
    if (finished) this.#finish(finished, opened, rendering);
    else if (opened) this.#updates.add(opened, this.#causeOfUpdate());
    else this.#unplaced = this.#causeOfUpdate();

    const transition = !this.#finished && opened & TRANSITIONS;
    if (!transition) return;
    this.#transitionOfEvent = transition;
    queueMicrotask(() => (this.#transitionOfEvent = 0));
  }

  /** Called at each write to `expiredLanes`. */
  noteExpired(): void {
    this.#hasExpired = true;
  }

  /** Called at each write to `entangledLanes`. */
  noteEntangled(): void {
    // Only a commit writes the three fields in this order. It looked like an update, because its lanes are pending again.
    if (this.#hasExpired) this.#unplaced = undefined;
    const { pendingLanes } = this.#root;
    // Within a commit, the write comes from `useDeferredValue`. React has few lanes and takes them in turn, so a lane
    // that is not known may be any of its kind.
    const known = this.#finished ? deferredLanes(this.#root) : this.#transitionOfEvent;
    this.#place(pendingLanes & known || pendingLanes & TRANSITIONS || pendingLanes);
  }

  /** Gives the next update this cause, in place of the context in which it is made. */
  attributeNextUpdate(cause: Cause): void {
    this.#ofNextUpdate = cause;
  }

  causeOf(lanes: Lanes): Cause {
    this.#placeOutsideTransitions();
    return merge(this.#updates.get(lanes), this.#warmUps.get(lanes)) ?? NO_CAUSE;
  }

  /** The cause of the commit in progress. */
  takeCommitted(): Cause {
    const { pendingLanes, suspendedLanes } = this.#root;
    // A warm-up's lane that still has an update's cause was rendered and at once taken again, so it never seemed to finish.
    const warmUps = suspendedLanes & RETRIES;
    // If no lane seemed to finish, the commit may have rendered any that is pending.
    const finished = this.#finished ?? this.causeOf(warmUps ? pendingLanes & RETRIES : pendingLanes);
    this.#finished = undefined;
    const cause = merge(this.#updates.take(warmUps), finished);
    this.#warmUps.add(warmUps, cause);
    return cause;
  }

  #causeOfUpdate(): Cause {
    const cause = this.#ofNextUpdate ?? currentCause();
    this.#ofNextUpdate = undefined;
    return cause;
  }

  #finish(finished: Lanes, opened: Lanes, rendering: Lanes): void {
    // A commit also takes away lanes that it has not rendered, if their work is gone, as that of a deleted component is.
    const rendered = finished & (finished & syncLanes(this.#root) ? URGENT : rendering) || finished;
    const updates = this.#updates.get(rendered);
    const warmUps = this.#warmUps.get(rendered);
    this.#updates.take(finished);
    this.#warmUps.take(finished);
    // A warm-up shows nothing, so the effects of a commit are those of its updates.
    this.#finished = updates ?? warmUps ?? NO_CAUSE;
    this.#updates.add(opened & UPDATES, this.#finished);
    this.#warmUps.add(opened & ~UPDATES, this.#finished);
  }

  #placeOutsideTransitions(): void {
    const { pendingLanes } = this.#root;
    this.#place(pendingLanes & URGENT || pendingLanes & RETRIES || pendingLanes);
  }

  #place(lanes: Lanes): void {
    if (this.#unplaced) this.#updates.add(lanes, this.#unplaced);
    this.#unplaced = undefined;
  }
}
