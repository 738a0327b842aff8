/** Which forks are current, and the strategy through which the SDK asks for them. */
import { AsyncContext } from "../../entries/index.js";
import { noteFailure } from "./failures.js";
import { type Family, Fork, forkOf } from "./fork.js";
import { Inheritance } from "./inheritance.js";
import type { Callback, Carrier, Scope, Strategy } from "./sdk.js";
import { createForkPrototype } from "./writes.js";

const SDK_MAX_BREADCRUMBS = 100;

export interface Task {
  /** Holds the active span, the trace and the route. */
  current: Fork;
  /** Takes what `Sentry.setUser`, `setTag` and `addBreadcrumb` write. */
  isolation: Fork;
}

export interface Tasks {
  page: Task;
  variable: AsyncContext.Variable<Task>;
  strategy: Strategy;
}

/** `instanceof` would be false for a native promise where zone.js has replaced the global `Promise`. */
const isPromise = (value: unknown): value is Promise<unknown> =>
  Object.prototype.toString.call(value) == "[object Promise]";

/** Calls the callback of a new fork, and tells the fork when that is done. */
function runToEnd(task: Task, callback: Callback, scope: Scope): unknown {
  function fail(error: unknown, promise?: object): never {
    noteFailure(task, error, promise);
    task.current.finish();
    throw error;
  }
  function succeed(value: unknown): unknown {
    task.current.finish();
    return value;
  }

  let result;
  try {
    result = callback(scope);
  } catch (error) {
    fail(error);
  }
  // Other thenables pass untouched, since a call of their `then` may start work.
  if (!isPromise(result)) return succeed(result);
  task.current.update();
  // The caller gets the derived promise, so a rejection that it ignores is still reported.
  const derived: Promise<unknown> = result.then(succeed, (error) => fail(error, derived));
  // Some libraries add methods to their promises, as ky adds `json`.
  for (const [key, value] of Object.entries(result)) if (!(key in derived)) Reflect.set(derived, key, value);
  return derived;
}

export function createTasks({ defaultCurrentScope, defaultIsolationScope }: Carrier): Tasks {
  const base = Object.getPrototypeOf(defaultCurrentScope) as object;
  const family: Family = {
    prototype: createForkPrototype(base, () => task().isolation !== page.isolation),
    maxBreadcrumbs: () => defaultCurrentScope.getClient()?.getOptions().maxBreadcrumbs ?? SDK_MAX_BREADCRUMBS,
  };
  const page: Task = {
    current: new Fork(defaultCurrentScope, family),
    isolation: new Fork(defaultIsolationScope, family),
  };
  const variable = new AsyncContext.Variable<Task>({ name: "Sentry", defaultValue: page });
  const task = (): Task => variable.get()!;

  const run = (forks: Task, callback: Callback, scope: Scope) => variable.run(forks, runToEnd, forks, callback, scope);

  // The isolation scope stays the same, so a user who is set inside a span is set for the page.
  const withCurrent = (current: Fork, callback: Callback) =>
    run({ current, isolation: task().isolation }, callback, current.scope);

  const withIsolation = (isolation: Fork, callback: Callback) =>
    run({ current: task().current.branch(), isolation }, callback, isolation.update());

  const strategy: Strategy = {
    getCurrentScope: () => task().current.update(),
    getIsolationScope: () => task().isolation.update(),
    withScope: (callback) => withCurrent(task().current.branch(), callback),
    withSetScope(scope, callback) {
      const current = forkOf(scope);
      if (current) return variable.run({ current, isolation: task().isolation }, callback, scope);
      return withCurrent(task().current.borrow(scope), callback);
    },
    withIsolationScope: (callback) => withIsolation(task().isolation.branch(), callback),
    // Sentry's own strategy ignores the scope and uses the page's, so events must not lose the page's data here.
    withSetIsolationScope: (scope, callback) =>
      withIsolation(forkOf(scope) ?? new Fork(scope, page.isolation, Inheritance.fromNothing(scope)), callback),
  };
  return { page, variable, strategy };
}
