/**
 * A cause is the context in which an update was made. When React renders several updates together, their causes are
 * merged, and that needs a way to compare contexts. The proposal has none, and cannot list a context's variables
 * either. So this file notes each variable at its first `run`, and compares contexts by reading those variables.
 */
import { AsyncContext } from "../../entries/index.js";
import { emptyContext } from "../empty-context.js";
import { warnOnce } from "./warn.js";

type Variable = AsyncContext.Variable<unknown>;

export interface Cause {
  /** The variables that do not have their default. */
  readonly values: ReadonlyMap<Variable, unknown>;
  /** A merged cause has none until something runs in it. */
  snapshot?: AsyncContext.Snapshot;
}

export const NO_CAUSE: Cause = { values: new Map(), snapshot: emptyContext };

const defaults = new WeakMap<Variable, unknown>();
const variables = new Set<WeakRef<Variable>>();
const collected = new FinalizationRegistry<WeakRef<Variable>>((reference) => variables.delete(reference));

function learn(variable: Variable): void {
  const defaultValue = emptyContext.run(() => variable.get());
  const reference = new WeakRef(variable);
  defaults.set(variable, defaultValue);
  variables.add(reference);
  collected.register(variable, reference);
}

/** Wraps `Variable.prototype.run`. Returns whether that was possible. */
export function learnVariables(): boolean {
  const prototype = AsyncContext.Variable.prototype as Variable;
  const run = new Proxy(prototype.run, {
    apply(original, self: unknown, args) {
      if (!defaults.has(self as Variable) && self instanceof AsyncContext.Variable) learn(self);
      return Reflect.apply(original, self, args) as unknown;
    },
  });
  if (Reflect.set(prototype, "run", run)) return true;
  warnOnce(
    "AsyncContext.Variable is frozen, so React is not followed. Import this entry before the freeze.",
    "warnings",
  );
  return false;
}

export function currentCause(): Cause {
  const values = new Map<Variable, unknown>();
  for (const reference of variables) {
    const variable = reference.deref();
    if (!variable) continue;
    const value = variable.get();
    if (!Object.is(value, defaults.get(variable))) values.set(variable, value);
  }
  return { values, snapshot: new AsyncContext.Snapshot() };
}

const has = ({ values }: Cause, variable: Variable, value: unknown): boolean =>
  values.has(variable) && Object.is(values.get(variable), value);

/** Whether `whole` has all the values of `part`. */
function includes(whole: Cause, part: Cause): boolean {
  for (const [variable, value] of part.values) if (!has(whole, variable, value)) return false;
  return true;
}

export const areAlike = (first: Cause, second: Cause): boolean => includes(first, second) && includes(second, first);

/**
 * The cause of work that is done for both: a variable keeps a value on which they agree, and else has its default.
 * Either may be absent.
 */
export function merge<Second extends Cause | undefined>(first: Cause | undefined, second: Second): Cause | Second {
  if (!first || first === second) return second;
  if (!second || includes(second, first)) return first;
  if (includes(first, second)) return second;
  return { values: new Map([...first.values].filter(([variable, value]) => has(second, variable, value))) };
}

export function snapshotOf(cause: Cause): AsyncContext.Snapshot {
  if (cause.snapshot) return cause.snapshot;
  const capture = () => new AsyncContext.Snapshot();
  let snapshot = emptyContext;
  for (const [variable, value] of cause.values) snapshot = snapshot.run(() => variable.run(value, capture));
  return (cause.snapshot = snapshot);
}
