/** The two ways in which workerd differs from a browser, as far as the tracker is concerned. */
import { EMPTY, type Mapping } from "../../base/mapping.js";
import { printsAsAnonymousBuiltIn } from "../../base/probes.js";
import { capture } from "../../base/realm.js";
import type { Host } from "./host.js";
import { queueJob } from "./jobs.js";
import { addOwedLeave, hasSegments, leave } from "./tracker.js";

/*
 * 1. workerd terminates a request's script at `ctx.abort()`, at `process.exit()` and at a CPU limit, and goes on to serve
 * other requests in the same isolate. Nothing tells script that this has happened. But a socket belongs to the request
 * that made it, and throws when any other touches it. So a socket that is never used shows when the request has changed.
 */
const { WebSocketPair } = globalThis as { WebSocketPair?: new () => [object, object] };

/** Gives nothing for a socket of another request. */
const readyStateOf = capture<number>("WebSocket", "readyState");

let witness: object | undefined;

function hasRequestChanged(): boolean {
  if (readyStateOf(witness) !== undefined) return false;
  try {
    witness = new WebSocketPair!()[0];
    // If a library has replaced `WebSocket`, no socket can be read, and that must not pass for a change.
    return readyStateOf(witness) !== undefined;
  } catch {
    // A module is being evaluated, which happens outside any request.
    return false;
  }
}

/*
 * 2. workerd runs each reaction to another request's pending promise in a turn of its own, so there an enter runs with
 * neither its continuation nor its leave behind it. Its mapping must not stay current for whatever runs next. It is set
 * aside, "stranded", until the continuation's turn.
 */

/** The promise whose enter has run, and whose leave has not. */
let entered: object | undefined;
let stranded: { promise: object; mapping: Mapping } | undefined;

/** workerd hands the result on by calling `then` with functions of its own. That call takes the mapping back. */
function takeStranded(promise: unknown, handler: unknown): Mapping | undefined {
  if (!stranded || stranded.promise !== promise || !printsAsAnonymousBuiltIn(handler)) return;
  const { mapping } = stranded;
  stranded = undefined;
  return mapping;
}

export const workerd: Host = {
  hasEndedLastTurn: hasRequestChanged,
  runsReactionsApart: true,
  mappingOfThen: takeStranded,
  afterAwait(mapping) {
    // The mapping may not change again in this request, and the leave must not wait for another request to add it.
    if (mapping === EMPTY) queueJob(addOwedLeave);
  },
  afterEnter(promise) {
    // With no segments there is no marker to notice that the leave has not come, so a job stands in for it.
    if (hasSegments()) entered = promise;
    else queueJob(leave);
  },
  afterLeave() {
    entered = undefined;
  },
  // workerd also runs queued jobs in the middle of a `run`, when it loads a module for the first `console.log`. So here
  // a last segment with no enter before it belongs to a run that is still on the stack.
  isAbandoned(mapping, isLast) {
    const promise = isLast ? entered : undefined;
    entered = undefined;
    if (promise) stranded = { promise, mapping };
    return promise !== undefined;
  },
};
