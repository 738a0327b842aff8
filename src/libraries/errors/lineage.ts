/** Knows which mapping was made within which, so that a task's inner `run` can be told from another task. */
import type { Mapping } from "../../base/mapping.js";

/** Beyond this many nested runs, the outermost counts as another task. A poll would otherwise grow its list for ever. */
const MAX_ANCESTORS = 32;

/** A mapping's own number, and then those of its ancestors. Numbers keep no ancestor's values alive. */
export type Lineage = readonly number[];

const lineages = new WeakMap<Mapping, Lineage>();
let count = 0;

/** `parent` counts only the first time, which is when `Variable.run` has just made the mapping. */
export function lineageOf(mapping: Mapping, parent?: Mapping): Lineage {
  if (mapping.length == 0) return [];
  let lineage = lineages.get(mapping);
  if (!lineage) {
    lineage = [++count, ...(parent ? lineageOf(parent).slice(0, MAX_ANCESTORS) : [])];
    lineages.set(mapping, lineage);
  }
  return lineage;
}

/** Whether `inner` is `outer` or was made within it. Every mapping is within the empty one. */
export const isWithin = (inner: Lineage, outer: Lineage): boolean => outer.length == 0 || inner.includes(outer[0]!);
