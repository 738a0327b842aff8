import { IS_V8, siteIn } from "./stack.js";
import { warn } from "./warnings.js";

/**
 * V8 leaves the `at async` lines out of a stack where the tracker has hooked an `await`. That matters only once an error
 * is reported, so the warning waits for an error that has passed such an `await` and that nobody handles.
 * Returns the function that is told of each error which a hooked `await` throws.
 */
export function watchDroppedStacks(): (reason: unknown) => void {
  const passedHook = new WeakSet<Error>();
  if (IS_V8) {
    globalThis.addEventListener?.("unhandledrejection", ({ reason }) => {
      if (!passedHook.has(reason as Error)) return;
      const lines = `${(reason as Error).stack}`.split("\n").flatMap((line) => /^\s+at (.*)/.exec(line)?.[1] ?? []);
      warn(
        "async-stacks",
        'With this configuration, the stack of an error lacks the "at async" lines of the functions that awaited it.',
        'Install with preserve: "stacks", or compile with the plugin.',
        siteIn(lines),
      );
    });
  }
  return (reason) => void (reason instanceof Error && passedHook.add(reason));
}
