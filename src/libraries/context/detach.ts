import { emptyContext } from "../empty-context.js";

/**
 * Calls `fn(...args)` in the empty context, and returns its result. There every variable has its default, and every
 * context and store is unbound. Use it to start work that outlives the task that happens to start it, such as a poll.
 */
export function detach<Args extends unknown[], Result>(fn: (...args: Args) => Result, ...args: Args): Result {
  if (typeof fn !== "function") throw new TypeError("detach needs a function");
  return emptyContext.run(fn, ...args);
}
