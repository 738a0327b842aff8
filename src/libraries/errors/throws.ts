/**
 * Sees an error leave a `run`. A `catch` would move the error's location to our own `throw`, and would make a debugger
 * take it for caught. A `finally` does neither, but it does not learn which error is passing. So each throw is noted with
 * the stack of the run's callers, and an error is matched to it later: its own stack ends in the same lines.
 */
import { isObject } from "../../base/is-object.js";
import type { Mapping, Store } from "../../base/mapping.js";
import { reportsAfterMicrotasks } from "../../base/probes.js";
import { agree, type Callers, callersIn, FRAME } from "./callers.js";
import { lineageOf } from "./lineage.js";
import { notePromise } from "./promises.js";

interface Throw {
  mapping: Mapping;
  callers: Callers | undefined;
  /** The host called the function, so it is about to report what was thrown. */
  isFromHost: boolean;
}

/** A `run` that is on the stack. */
export interface Call {
  args: ArrayLike<unknown>;
  /** The mapping of its caller. */
  outer: Mapping;
}

/** A loop that catches many throws must not keep them all. With more than this, none is matched. */
const MAX_THROWS = 100;

const NativeError = Error;
/** Calls back once the host has reported what this turn threw. A bare engine may have no such function. */
const afterThisTurn: ((callback: () => void) => unknown) | undefined =
  globalThis[reportsAfterMicrotasks() ? "setTimeout" : "queueMicrotask"];

/** The throws of this turn that no error has claimed. */
let throws: Throw[] = [];
let hasOverflowed = false;
let innermostCall: Call | undefined;

export const currentCall = (): Call | undefined => innermostCall;

function forgetThrows(): void {
  throws = [];
  hasOverflowed = false;
}

function noteThrow(mapping: Mapping, isFromHost: boolean): void {
  if (throws.length == 0) afterThisTurn?.(forgetThrows);
  if (throws.length >= MAX_THROWS) hasOverflowed = true;
  if (hasOverflowed && !isFromHost) return;
  throws.push({ mapping, isFromHost, callers: callersIn(new NativeError()) });
}

/** The mapping of the innermost run in which `error` was made and thrown, if only one run of this turn can be that. */
export function claimThrowByStack(error: unknown): Mapping | undefined {
  const callers = throws.length > 0 && !hasOverflowed && isObject(error) && callersIn(error);
  if (!callers) return undefined;
  const [match, ...others] = throws.filter((thrown) => agree(thrown.callers, callers));
  if (!match || others.some(({ mapping }) => mapping !== match.mapping)) return undefined;
  throws = throws.filter((thrown) => thrown.isFromHost || !agree(thrown.callers, callers));
  return match.mapping;
}

/** The mapping of the callback whose throw the host is reporting now. */
export function claimThrowToHost(): Mapping | undefined {
  const index = throws.map(({ isFromHost }) => isFromHost).lastIndexOf(true);
  return index < 0 ? undefined : throws.splice(index)[0]!.mapping;
}

export function watchRuns(store: Store): void {
  const { run } = store;
  const watcher: Record<typeof FRAME, Store["run"]> = {
    runWatchedForErrors(mapping, fn, self, args, isFromHost = false) {
      const enclosingCall = innermostCall;
      const outer = store.snapshot();
      lineageOf(mapping, outer);
      let hasReturned = false;
      innermostCall = { args, outer };
      try {
        const result = run(mapping, fn, self, args, isFromHost);
        hasReturned = true;
        notePromise(result, mapping, false);
        return result;
      } finally {
        innermostCall = enclosingCall;
        try {
          if (!hasReturned) noteThrow(mapping, isFromHost);
        } catch {
          // The stack is full. The error that is passing must not be replaced by ours.
        }
      }
    },
  };
  store.run = watcher[FRAME];
}
