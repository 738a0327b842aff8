import type { Job } from "../job.js";
import type { Progress } from "../model.js";
import type { Site } from "../server/site.js";

/** A runtime that is up. */
export interface Instance {
  version: string;
  /**
   * Starts a job in a fresh realm, and rejects if it learns that the realm has died. Most realms post their progress to
   * the server. `report` is for one that cannot.
   */
  open(job: Job, report: (progress: Progress) => void): Promise<unknown>;
  click?(x: number, y: number): Promise<unknown>;
  /** Ends the runtime, even in an endless loop. */
  close(): Promise<unknown>;
}

/** Starts a runtime that will be given `jobs`. */
export type Start = (site: Site, jobs: Job[]) => Promise<Instance>;

export interface Runtime {
  /** As the user wrote it: the engine, and for workerd any flags and date. */
  name: string;
  engine: string;
  isBrowser: boolean;
  start: Start;
}
