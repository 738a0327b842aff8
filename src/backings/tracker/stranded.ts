/**
 * workerd runs each reaction to another request's pending promise in a turn of its own, so there an enter comes alone.
 * Its mapping must not stay current for whatever runs next, and waits here for the continuation's turn.
 */
import type { Mapping } from "../../base/mapping.js";
import { apply, isFunction, matchesPattern } from "../../base/intrinsics.js";

const { toString } = Function.prototype;

let stranded: { promise: object; mapping: Mapping } | undefined;

export function strand(promise: object, mapping: Mapping): void {
  stranded = { promise, mapping };
}

/** workerd hands the result on by calling `then` with functions of its own. That call takes the mapping back. */
export function takeStranded(promise: unknown, handler: unknown): Mapping | undefined {
  if (!stranded || stranded.promise !== promise || !isFunction(handler)) return;
  if (!matchesPattern(/^function \(\) { \[native/, apply(toString, handler, []))) return;
  const { mapping } = stranded;
  stranded = undefined;
  return mapping;
}
