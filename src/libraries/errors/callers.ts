/** Reads from a stack trace who called the innermost `run`. */

/** The name that our frame has in a stack. It is a property's, so that a minifier keeps it. */
export const FRAME = "runWatchedForErrors";

/** Firefox has a fixed limit. The other engines have `Error.stackTraceLimit`. */
const FIREFOX_STACK_LIMIT = 128;

export interface Callers {
  /** The lines below the innermost of our frames. */
  lines: string[];
  /** The stack is as long as the engine lets it be, so more lines may have followed. */
  isCut: boolean;
}

/** Gives nothing if the stack shows none of our frames. */
export function callersIn(error: object): Callers | undefined {
  const { stack } = error as { stack?: unknown };
  const lines = typeof stack == "string" ? stack.trimEnd().split("\n") : [];
  const index = lines.findIndex((line) => line.includes(FRAME));
  const { stackTraceLimit = FIREFOX_STACK_LIMIT } = Error as { stackTraceLimit?: number };
  return index < 0 ? undefined : { lines: lines.slice(index + 1), isCut: lines.length >= stackTraceLimit };
}

/** Whether the two can be the same callers. */
export function agree(some: Callers | undefined, others: Callers): boolean {
  if (!some) return false;
  const [shorter, longer] = some.lines.length < others.lines.length ? [some, others] : [others, some];
  const isComplete = shorter.isCut || shorter.lines.length == longer.lines.length;
  return isComplete && shorter.lines.every((line, index) => line == longer.lines[index]);
}
