import type { Mapping } from "../../base/mapping.js";

/** What the tracker must do besides, outside a browser. In a browser it has no `Host`, and pays for none of this. */
export interface Host {
  /**
   * Whether the turn that last used the tracker is known to be over, so that any state it left is stale. It is asked
   * whenever a mapping other than the empty one is in play.
   */
  hasEndedLastTurn(): boolean;
  /** Whether the reactions of one promise may run in separate turns. */
  runsReactionsApart?: boolean;
  /** A promise has been given an enter for `mapping`. */
  afterAwait?(mapping: Mapping): void;
  /** The enter of `promise` is running, and a leave is to follow it. */
  afterEnter?(promise: object): void;
  afterLeave?(): void;
  /** The mapping for a call of `then` that the host itself makes on behalf of an `await`, and nothing for any other. */
  mappingOfThen?(promise: unknown, onRejected: unknown): Mapping | undefined;
  /**
   * A marker is about to open a segment of `mapping`, and `isLast` says that no other marker is queued. Gives whether the
   * segment is to be emptied, because nothing else would end it. A browser's never is: there a last segment means that
   * jobs are running in the middle of a `run`, as they do in WebKit when a debugger evaluates the code.
   */
  isAbandoned(mapping: Mapping, isLast: boolean): boolean;
}
