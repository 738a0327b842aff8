/** A trail is the way that one branch of a task has taken. It never changes, so branches can share their past. */
import type { Mapping } from "../../base/mapping.js";
import type { Hop } from "./explanation.js";

const MOST_HOPS = 20;

export interface Trail {
  /** The mapping in which the branch runs. A trail says nothing about code that runs in any other. */
  readonly mapping: Mapping;
  /** The latest hops. */
  readonly hops: readonly Hop[];
  /** How many hops there have been in all. */
  readonly length: number;
  /** The type of the event with which the branch began, in the empty context. */
  readonly event?: string;
  /** The mapping that the branch had until it passed the depth limit. */
  readonly lost?: Mapping;
}

export const newTrail = (mapping: Mapping): Trail => ({ mapping, hops: [], length: 0 });

export function extend(trail: Trail, kind: string, site?: string): Trail {
  const hop = site ? { kind, site } : { kind };
  return { ...trail, hops: [...trail.hops.slice(1 - MOST_HOPS), hop], length: trail.length + 1 };
}
