import type { Job } from "../job.js";
import type { Site } from "../server/site.js";

/** A runtime that is up. The outcomes do not come through here: each realm posts its own to the server. */
export interface Instance {
  version: string;
  /** Starts a job in a fresh realm. Rejects if it learns that the realm has died. */
  open(job: Job): Promise<unknown>;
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
