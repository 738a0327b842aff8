/** What is known of the `run` calls that made each mapping. A record lives as long as its mapping. */
import type { Mapping } from "../../base/mapping.js";
import { extend, newTrail, type Trail } from "./trail.js";

export interface Run {
  stack: string[];
  /** The length of the caller's trail, so that the hops before the call can be left out. */
  trailLength: number;
  endedAt?: number;
}

const records = new WeakMap<Mapping, { runs: Map<unknown, Run>; trail: Trail }>();

/** Notes that `run` of `variable` has made `mapping`, and gives the trail with which its callback begins. */
export function recordRun(mapping: Mapping, variable: unknown, run: Run, caller: Trail): Trail {
  const trail = { ...caller, mapping };
  records.set(mapping, { runs: new Map(records.get(caller.mapping)?.runs).set(variable, run), trail });
  return trail;
}

export const runOf = (mapping: Mapping, variable: unknown): Run | undefined => records.get(mapping)?.runs.get(variable);

export const hasValue = (mapping: Mapping, variable: unknown): boolean =>
  mapping.some((item, index) => index % 2 == 0 && item === variable);

/** The trail of code that is found running in `mapping`, when nothing tells how it got there. */
export const trailWithGap = (mapping: Mapping): Trail =>
  mapping.length ? extend(records.get(mapping)?.trail ?? newTrail(mapping), "unseen") : newTrail(mapping);
