/**
 * The parts of React 18 and 19 that this entry relies on. React publishes none of them, but keeps their names in its
 * production builds, where its own developer tools read them.
 *
 * https://github.com/facebook/react/blob/main/packages/react-reconciler/src/ReactInternalTypes.js
 */
import React from "react";

/** A set of lanes, with one bit for each. React gives each update a lane, and a lower bit is rendered sooner. */
export type Lanes = number;

export interface Root {
  /** The tree that is on the screen. A commit writes it, before the effects run. */
  current: Fiber;
  containerInfo: Node;
  /** Each update writes it, to add its lane. Each commit writes it, to take away the lanes that are done. */
  pendingLanes: Lanes;
  suspendedLanes: Lanes;
  /** The suspended lanes whose data has come. Each update, and each render that suspends, writes it too. */
  pingedLanes: Lanes;
  /** In React 19, the suspended lanes that have been rendered ahead as far as they can be. */
  warmLanes?: Lanes;
  /** Each commit writes it, between `pendingLanes` and `entangledLanes`. */
  expiredLanes: Lanes;
  /** An update in a transition writes it, right after `pendingLanes`. */
  entangledLanes: Lanes;
  /** By the index of a lane, the lanes that have to be rendered with it. */
  entanglements: Lanes[];
  /** Its value is of no use here, but React 19 writes it when the effects of a commit are over. */
  pooledCacheLanes?: Lanes;
  /** The scheduler's task that will render this root. */
  callbackNode: { callback?: Work | null } | null;
}

/** A scheduler's callback. It returns another if it has yielded with work left. */
export type Work = (didTimeout: boolean) => Work | null | undefined;

export interface Fiber {
  tag: number;
  flags: number;
  subtreeFlags: number;
  return: Fiber | null;
  child: Fiber | null;
  sibling: Fiber | null;
  deletions: Fiber[] | null;
  stateNode: unknown;
  updateQueue: { lastEffect?: Effect | null } | null;
}

/** One of a ring. React 19 keeps the clean-up function in `inst`, and React 18 in the effect itself. */
export interface Effect {
  tag: number;
  create: unknown;
  destroy?: unknown;
  inst?: { destroy?: unknown };
  next: Effect;
}

const [major = 0, minor = 0] = React.version.split(".").map(Number);

export const isKnownRoot = (root: Partial<Root>): root is Root =>
  (major == 18 || major == 19) &&
  [root.pendingLanes, root.suspendedLanes, root.pingedLanes, root.entangledLanes, root.current?.subtreeFlags].every(
    Number.isInteger,
  ) &&
  Array.isArray(root.entanglements) &&
  "callbackNode" in root;

export const isReact18 = (root: Root): boolean => "eventTimes" in root;

/** A canary's version ends in its date. The early canaries of 19.3 still rendered all waiting transitions together. */
const isEarlyCanary = Number(/-(\d{8})$/.exec(React.version)?.[1]) < 20261123;

/** Since React 19.3, a transition is rendered by itself unless it updates the same state as another. */
export const hasParallelTransitions = (root: Root): boolean =>
  "transitionTypes" in root && (minor > 3 || (minor == 3 && !isEarlyCanary));
