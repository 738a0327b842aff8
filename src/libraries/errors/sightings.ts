/**
 * Collects the mappings in which an error has been seen: where it was made, thrown, or thrown again by an `await`. They
 * agree as long as each is within the last or around it. An error that two separate tasks have seen belongs to neither.
 */
import { isObject } from "../../base/is-object.js";
import type { Mapping } from "../../base/mapping.js";
import { isWithin, lineageOf } from "./lineage.js";

interface Sightings {
  first: Mapping;
  best: Mapping;
}

/** `null` for an error that separate tasks have seen. A mapping lives no longer than the error. */
const sightings = new WeakMap<object, Sightings | null>();

export const isMappingWithin = (inner: Mapping, outer: Mapping): boolean =>
  isWithin(lineageOf(inner), lineageOf(outer));

export function see(error: unknown, mapping: Mapping): void {
  if (!isObject(error)) return;
  const seen = sightings.get(error);
  if (seen === null) return;
  if (!seen) sightings.set(error, { first: mapping, best: mapping });
  // An error that was made beforehand is thrown in an inner run.
  else if (isMappingWithin(mapping, seen.best)) seen.best = mapping;
  // It is on its way out. It may have come here straight from where it was first seen, so only that is still certain.
  else if (isMappingWithin(seen.best, mapping)) seen.best = isMappingWithin(seen.first, mapping) ? seen.first : mapping;
  else disown(error);
}

export function disown(error: object): void {
  sightings.set(error, null);
}

/** Gives `null` if separate tasks have seen the error, and `undefined` if none has. */
export function mappingOfError(error: unknown): Mapping | null | undefined {
  const seen = isObject(error) ? sightings.get(error) : undefined;
  return seen && seen.best;
}
