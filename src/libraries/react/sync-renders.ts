/**
 * React renders the updates of an event in a microtask, which has the context of the first update that asked for it.
 * That is right unless another task's update has joined since. So a microtask of ours runs just before React's, and in
 * that case alone it renders the batch itself, in the merged cause.
 */
import ReactDOM from "react-dom";
import { areAlike, type Cause, currentCause, merge, snapshotOf } from "./causes.js";
import type { Lanes, Root } from "./internals.js";
import { nextLanes, syncLanes } from "./lanes.js";

export type CauseOfRender = (lanes: Lanes) => Cause;

/** The roots that may have such updates. React renders those of all roots in the one microtask. */
const waiting = new Map<Root, CauseOfRender>();

/** React puts its renders off during a view transition, and under `act` in a test. A flush would cut either short. */
function isPutOff({ containerInfo }: Root): boolean {
  const document = (containerInfo.ownerDocument ?? containerInfo) as { __reactViewTransition?: unknown };
  return !!(document.__reactViewTransition || (globalThis as Record<string, unknown>).IS_REACT_ACT_ENVIRONMENT);
}

/** Whether React's microtask is known to be in the queue, behind one of ours. */
let isCovered = false;

function renderIfMixed(): void {
  let cause: Cause | undefined;
  waiting.forEach((causeOfRender, root) => {
    const lanes = root.pendingLanes & syncLanes(root) && nextLanes(root);
    if (lanes & syncLanes(root)) cause = merge(cause, causeOfRender(lanes));
    else waiting.delete(root);
  });
  try {
    if (!cause || areAlike(cause, currentCause()) || [...waiting.keys()].some(isPutOff)) return;
    snapshotOf(cause).run(() => ReactDOM.flushSync(() => {}));
  } finally {
    isCovered = false;
  }
}

/**
 * Called wherever React may be about to queue its microtask, so that no other code can come between the two.
 * `isCertain` says that it will, unless it has already.
 */
export function precedeSyncRender(root: Root, causeOfRender: CauseOfRender, isCertain: boolean): void {
  waiting.set(root, causeOfRender);
  if (!isCovered) queueMicrotask(renderIfMixed);
  isCovered ||= isCertain;
}
