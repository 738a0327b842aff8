import type { Host } from "./host.js";
import { queueJob } from "./jobs.js";
import { hasSegments, leave } from "./tracker.js";

let isSweepQueued = false;

/** No `run` is on the stack when a job starts, so a mapping that is still current was left by a terminated one. */
function sweep(): void {
  isSweepQueued = false;
  leave();
}

/**
 * For an engine whose embedder can terminate a script, as `node:vm` does at a timeout and QuickJS at an interrupt.
 * Nothing shows that this has happened, so the tracker recovers when the queue of jobs next runs.
 */
export const embedded: Host = {
  hasEndedLastTurn() {
    // With no segments there is no marker, so a job of our own has to do the recovery.
    if (!hasSegments() && !isSweepQueued) {
      queueJob(sweep);
      isSweepQueued = true;
    }
    return false;
  },
  // Each `run` queues a marker as it ends. If none follows a context's marker, the run was cut short.
  isAbandoned: (_, isLast) => isLast,
};
