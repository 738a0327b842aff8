/** https://github.com/facebook/react/blob/main/packages/react-reconciler/src/ReactFiberLane.js */
import { hasParallelTransitions, isReact18, type Lanes, type Root } from "./internals.js";

/** The lanes from the bit `first` to the bit `last`. */
const bits = (first: number, last: number): Lanes => 2 ** (last + 1) - 2 ** first;

/** Updates outside a transition, such as those of an event or of a timer. */
export const URGENT = bits(0, 5);
export const TRANSITIONS = bits(6, 21);
export const UPDATES = URGENT | TRANSITIONS;
/** The second attempts of Suspense boundaries. */
export const RETRIES = bits(22, 26);
/** Where transitions are parallel, these of their lanes are kept for `useDeferredValue`. */
const DEFERRED = bits(18, 21);

/** The lanes that React renders in a microtask, and not in a task of its scheduler. */
export const syncLanes = (root: Root): Lanes => (isReact18(root) ? bits(0, 0) : bits(0, 1));

export const deferredLanes = (root: Root): Lanes => (hasParallelTransitions(root) ? DEFERRED : TRANSITIONS);

export const firstOf = (lanes: Lanes): Lanes => lanes & -lanes;
export const withoutFirst = (lanes: Lanes): Lanes => lanes & (lanes - 1);

/** The lanes that React renders along with `lane`, if they are pending. */
function batchOf(root: Root, lane: Lanes): Lanes {
  if (isReact18(root) && lane & syncLanes(root)) return lane;
  if (hasParallelTransitions(root) && lane & TRANSITIONS) return lane & DEFERRED ? DEFERRED : lane;
  return [URGENT, TRANSITIONS, RETRIES].find((batch) => batch & lane) ?? lane;
}

/**
 * The lanes that a render which began now could take, after React's `getNextLanes`. Naming too many can only cost a
 * read its value, so wherever React's choice is not plain, this names them all.
 */
export function nextLanes(root: Root): Lanes {
  const { pendingLanes, suspendedLanes, pingedLanes, warmLanes = pendingLanes, entanglements } = root;
  // Idle work comes after all of these.
  const busy = pendingLanes & (UPDATES | RETRIES);
  const ready = busy & ~suspendedLanes || busy & pingedLanes || busy & ~warmLanes;
  if (!ready) return pendingLanes;
  let lanes = ready & batchOf(root, firstOf(ready));
  for (let rest = lanes; rest; rest = withoutFirst(rest)) lanes |= entanglements[Math.log2(firstOf(rest))] ?? 0;
  return lanes & pendingLanes;
}
