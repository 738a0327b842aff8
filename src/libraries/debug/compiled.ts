/**
 * Code that the plugin has compiled swaps its mapping out before each `await`, and in again after it. Both swaps are made
 * from the line of the `await`, so that line links the trail before the `await` to the code after it.
 */
import type { Mapping } from "../../base/mapping.js";
import { trailWithGap } from "./runs.js";
import { currentTrail, enterTrail } from "./shadow.js";
import { SITE_DEPTH, siteIn, stackBelow } from "./stack.js";
import { extend, type Trail } from "./trail.js";

/** The functions of the plugin's runtime that lead to a swap. A bundler may add a number to a name. */
const RUNTIME = /^(?:\S+\.)?(pause|resume|suspend|leave|enterModule)[$\d]*\b/;

type Swap = (mapping: Mapping) => Mapping;

/** By mapping and by line, the trail of the call that paused there last. */
const paused = new WeakMap<Mapping, Map<string | undefined, Trail>>();

export function followCompiledCode(original: Swap): Swap {
  return function swap(mapping) {
    const previous = original(mapping);
    if (!mapping.length && !previous.length) return previous;
    const stack = stackBelow(swap, SITE_DEPTH);
    const site = siteIn(stack.filter((line) => !RUNTIME.test(line)));
    const line = site && /[^\s(@]+:\d+(?=:\d+\)?$)/.exec(site)?.[0];

    if (RUNTIME.exec(stack[0] ?? "")?.[1] == "resume") {
      const before = paused.get(mapping)?.get(line) ?? trailWithGap(mapping);
      enterTrail(mapping.length ? extend(before, "await", site) : undefined);
      return previous;
    }
    if (previous.length) {
      if (!paused.has(previous)) paused.set(previous, new Map());
      paused.get(previous)!.set(line, currentTrail(previous));
    }
    if (mapping !== previous) enterTrail(mapping.length ? trailWithGap(mapping) : undefined);
    return previous;
  };
}
