import type { Host } from "./host.js";
import { queueJob } from "./jobs.js";
import { leave } from "./tracker.js";

let isSweepQueued = false;

/** No `run` is on the stack when a job starts, so a mapping that is still current was left by a terminated one. */
function sweep(): void {
  isSweepQueued = false;
  leave();
}

/**
 * For an engine whose embedder can terminate a script, as `node:vm` does at a timeout and QuickJS at an interrupt.
 * Nothing shows that this has happened, so the tracker recovers when the queue of jobs next runs. Markers do that by
 * themselves. This host is for a tracker that has none.
 */
export const embedded: Host = {
  hasEndedLastTurn() {
    if (!isSweepQueued) queueJob(sweep);
    isSweepQueued = true;
    return false;
  },
};
