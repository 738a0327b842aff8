import { snapshotOf } from "./causes.js";
import type { Lanes, Root, Work } from "./internals.js";
import { nextLanes, UPDATES } from "./lanes.js";
import type { CauseOfRender } from "./sync-renders.js";
import { warnOnce } from "./warn.js";

type Task = Root["callbackNode"];

/** Makes the tasks that React's scheduler has for one root run in the cause of the lanes that they render. */
export class ScheduledRenders {
  /** The lanes that the running task can be rendering. */
  running: Lanes = 0;
  readonly #root: Root;
  readonly #causeOfRender: CauseOfRender;
  /** The render that has yielded to the browser, and the task that was to go on with it. */
  #paused: { lanes: Lanes; task: Task } | undefined;

  constructor(root: Root, causeOfRender: CauseOfRender) {
    this.#root = root;
    this.#causeOfRender = causeOfRender;
  }

  bind(task: Task): void {
    if (typeof task?.callback == "function") task.callback = this.#wrap(task.callback);
    // Under `act`, React has an empty object in place of a task.
    else if (task && Object.keys(task).length) {
      warnOnce("The scheduler's tasks have an unknown shape, so a transition renders without its context.", "warnings");
    }
  }

  /** A commit ends the paused render, or throws it away. */
  noteCommit(): void {
    this.#paused = undefined;
  }

  /**
   * A paused render goes on with its own lanes, whatever has become pending meanwhile. To drop it for more urgent work,
   * React replaces the task, but the new task may still choose to go on with it.
   */
  #lanes(): Lanes {
    const paused = this.#paused;
    if (paused?.task === this.#root.callbackNode) return paused.lanes;
    const next = nextLanes(this.#root);
    // React drops a render whose lanes are suspended, and an update always interrupts a retry or idle work.
    const isDropped =
      !paused || paused.lanes & this.#root.suspendedLanes || (next & UPDATES && !(paused.lanes & UPDATES));
    return isDropped ? next : next | paused.lanes;
  }

  #run(work: Work, didTimeout: boolean, lanes: Lanes): ReturnType<Work> {
    this.running = lanes;
    try {
      return snapshotOf(this.#causeOfRender(lanes)).run(work, didTimeout);
    } finally {
      this.running = 0;
    }
  }

  #wrap(work: Work): Work {
    return (didTimeout) => {
      const lanes = this.#lanes();
      this.#paused = undefined;
      const rest = this.#run(work, didTimeout, lanes);
      if (typeof rest != "function") return rest;
      this.#paused = { lanes, task: this.#root.callbackNode };
      return this.#wrap(rest);
    };
  }
}
