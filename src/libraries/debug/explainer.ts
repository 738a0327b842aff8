import type { Variable } from "../../entries/index.js";
import { checkVariable, type Explanation, explanationOf } from "./explanation.js";
import type { Recorder } from "./recorder.js";
import { hasValue, type Run, runOf } from "./runs.js";
import type { Trail } from "./trail.js";

export const DEPTH_REMEDY = "Raise awaitDepth, await a real promise now and then, or compile with the plugin.";

export const depthCause = (awaitDepth: number): string =>
  `A read lost its value after more than ${awaitDepth} awaits of non-promises in a row.`;

/** Whether the running code would have a value for `variable`, were it not for the depth limit. */
export const isLost = ({ mapping, lost }: Trail, variable: unknown): boolean =>
  !!lost && hasValue(lost, variable) && !hasValue(mapping, variable);

const describeRun = ({ stack, endedAt }: Run): NonNullable<Explanation<unknown>["run"]> => ({
  stack: [...stack],
  hasEnded: endedAt !== undefined,
  ...(endedAt !== undefined && { endedMsAgo: Date.now() - endedAt }),
});

function reasonFor(trail: Trail, variable: unknown, awaitDepth: number): [Explanation<unknown>["reason"], ...string[]] {
  if (hasValue(trail.mapping, variable)) {
    return runOf(trail.mapping, variable) ? ["run"] : ["run", "Its run began before the debug entry was imported."];
  }
  if (isLost(trail, variable)) return ["depth-limit", `${depthCause(awaitDepth)} ${DEPTH_REMEDY}`];
  if (!trail.event) return ["no-run", "No run of it leads to this code."];
  return [
    "empty-event",
    `This code began with a "${trail.event}" event, which starts in the empty context, and no run of it has followed.`,
    "To keep the context that added a listener, pass the listener through AsyncContext.Snapshot.wrap.",
  ];
}

/** `blindSpots` are sentences on what this installation does not show. */
export const explainerOf =
  (recorder: Recorder, get: (variable: unknown) => unknown, awaitDepth: number, blindSpots: string[]) =>
  <T>(variable: Variable<T>): Explanation<T> => {
    checkVariable(variable);
    const trail = recorder.trail();
    const [reason, ...notes] = reasonFor(trail, variable, awaitDepth);
    const run = runOf(reason == "depth-limit" ? trail.lost! : trail.mapping, variable);
    const count = reason == "no-run" ? 0 : trail.length - (run?.trailLength ?? 0);
    const hops = trail.hops.slice(Math.max(0, trail.hops.length - count)).map((hop) => ({ ...hop }));
    return explanationOf({
      name: variable.name,
      value: get(variable) as T | undefined,
      reason,
      ...(run && { run: describeRun(run) }),
      hops,
      omittedHops: count - hops.length,
      notes: [...notes, ...blindSpots],
    });
  };
