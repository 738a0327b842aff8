/**
 * Reports an error with the scopes of the task that failed.
 *
 * By the time that Sentry sees an uncaught error, the error has left its task: the handlers of `error` and
 * `unhandledrejection` run in the empty context. Two sources still know the task. An error that was thrown out of a
 * scope's callback is noted here, and `snapshotOf` knows of errors in the work that a callback left behind.
 */
import { isObject } from "../../base/is-object.js";
import { snapshotOf } from "../errors/index.js";
import type { Client, Hint, Scope } from "./sdk.js";
import type { Task, Tasks } from "./tasks.js";

interface Failure extends Task {
  /** The current scope as it was at the throw, when the span that failed was still active. */
  scope?: Scope;
}

/** By error, and by rejected promise. `null` marks an error that two unrelated tasks threw. */
const failures = new WeakMap<object, Failure | null>();

/** A string or number that is being thrown right now, which a WeakMap cannot hold. */
let primitive: { error: unknown; failure: Failure } | undefined;

const isWithin = (inner: Task, outer: Task): boolean =>
  inner.current.chain.includes(outer.current) && inner.isolation.chain.includes(outer.isolation);

/** Notes that `error` has left a callback of `task`, by a throw or by rejecting `promise`. The innermost task counts. */
export function noteFailure(task: Task, error: unknown, promise?: object): void {
  const earlier = notedFor(error);
  const isRethrow = !!earlier && isWithin(earlier, task);
  const failure = isRethrow ? earlier : { ...task, scope: task.current.update().clone() };
  if (promise) failures.set(promise, failure);
  if (isObject(error)) {
    failures.set(error, isRethrow || earlier === undefined ? failure : null);
  } else if (!promise) {
    primitive = { error, failure };
    queueMicrotask(() => (primitive = undefined));
  }
}

function notedFor(error: unknown): Failure | null | undefined {
  if (isObject(error)) return failures.get(error);
  return primitive && primitive.error === error ? primitive.failure : undefined;
}

type Report = Partial<ErrorEvent & PromiseRejectionEvent>;

/** The `error` or `unhandledrejection` event that is reporting `error` right now. Only a window can tell. */
function reportOf(error: unknown): Report | undefined {
  const { event } = globalThis as { event?: Report };
  if (event?.type == "error" && event.error === error) return event;
  if (event?.type == "unhandledrejection" && event.reason === error) return event;
}

export function attributeFailures(client: Client, { page, variable }: Tasks): void {
  function failureOf(error: unknown, report: Report | undefined): Failure | undefined {
    const noted = (report?.promise && failures.get(report.promise)) ?? notedFor(error);
    if (noted === null && !report) return;
    const known = snapshotOf(report ?? error)?.run(() => variable.get());
    return noted && (!known || isWithin(noted, known)) ? noted : known;
  }

  function capture(error: unknown, hint: Hint | undefined, scope: Scope | undefined, send: (scope?: Scope) => string) {
    const { current, isolation } = variable.get()!;
    const report = reportOf(error);
    const failure = failureOf(error, report);
    // A task that reports an error of an unrelated task does so with its own data.
    if (!failure?.isolation.chain.includes(isolation)) return send(scope);
    // Code that catches an error has chosen the scope to report it in. Only the isolation scope is then replaced.
    const isUncaught = scope === page.current.scope && (report || hint?.mechanism?.handled === false);
    if (!isUncaught) return variable.run({ current, isolation: failure.isolation }, send, scope);
    return variable.run(failure, send, failure.scope ?? failure.current.update());
  }

  const { captureEvent, captureException } = client;
  client.captureEvent = (event, hint, scope) =>
    capture(hint?.originalException, hint, scope, (chosen) => captureEvent.call(client, event, hint, chosen));
  client.captureException = (error, hint, scope) =>
    capture(error, hint, scope, (chosen) => captureException.call(client, error, hint, chosen));
}
