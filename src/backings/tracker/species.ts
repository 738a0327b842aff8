import type { Mapping } from "../../base/mapping.js";
import {
  bare,
  defineProperty,
  deleteProperty,
  getOwnPropertyDescriptor,
  tryDefineProperty,
} from "../../base/intrinsics.js";
import { addReaction } from "./jobs.js";
import { enter, leave } from "./tracker.js";

/**
 * `then` constructs the promise's class, its "species", to make the derived promise. A subclass would notice the extra
 * instances that the tracker's own reactions make, so its `constructor` is hidden while they are added.
 */
function addUnseenReaction(promise: object, reaction: () => void): void {
  const own = getOwnPropertyDescriptor(promise, "constructor");
  if (!tryDefineProperty(promise, "constructor", bare({ value: undefined, configurable: true }))) return;
  try {
    addReaction(promise, reaction);
  } finally {
    if (own) defineProperty(promise, "constructor", bare(own));
    else deleteProperty(promise, "constructor");
  }
}

/**
 * Puts the whole of the reaction that `then` adds between an enter and a leave. That includes the functions by which a
 * species settles the derived promise, which run after the handler has returned.
 */
export function followSpecies(promise: object, mapping: Mapping, then: () => unknown): unknown {
  addUnseenReaction(promise, () => enter(promise, mapping));
  try {
    return then();
  } finally {
    addUnseenReaction(promise, leave);
  }
}
