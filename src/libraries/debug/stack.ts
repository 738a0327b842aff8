import type { Callable } from "../../base/mapping.js";

const NativeError = Error as unknown as {
  new (): Error;
  captureStackTrace?(holder: object, below: Callable): void;
  stackTraceLimit?: number;
};

export const IS_V8 = /^Error\n +at /.test(new NativeError().stack ?? "");

/** Safari's engine carries out an `await` in code of its own, so the stack at that moment lacks the line. */
export const HIDES_AWAIT_SITES = "sourceURL" in new NativeError();

/**
 * The first `count` lines of the stack beneath the running call of `callee`, which must be this function's caller. They
 * are kept as text, because an error object would keep the stack's functions and receivers alive.
 */
export function stackBelow(callee: Callable, count: number): string[] {
  const { captureStackTrace, stackTraceLimit } = NativeError;
  const holder: { stack?: unknown } = captureStackTrace ? {} : new NativeError();
  if (captureStackTrace) {
    if (stackTraceLimit !== undefined) Reflect.set(NativeError, "stackTraceLimit", count);
    captureStackTrace(holder, callee);
    if (stackTraceLimit !== undefined) Reflect.set(NativeError, "stackTraceLimit", stackTraceLimit);
  }
  // A page's `Error.prepareStackTrace` may give anything.
  if (typeof holder.stack != "string") return [];
  return holder.stack
    .split("\n")
    .filter((line) => /^\s+at |@/.test(line) && line != "@[native code]")
    .map((line) => line.replace(/^\s+at /, ""))
    .slice(captureStackTrace ? 0 : 2)
    .slice(0, count);
}

/** The first line that names a place in a script. Built-ins such as `Promise.all` have a line without one. */
export const siteIn = (stack: string[]): string | undefined => stack.find((line) => /:\d+:\d+\)?$/.test(line));

/** Enough lines to find a call site beneath a few of the engine's or the plugin's own. */
export const SITE_DEPTH = 6;
