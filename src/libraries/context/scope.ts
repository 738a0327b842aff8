/** What contexts and stores have in common: a scope, its end, and the disposal of its values. */
import { AsyncContext } from "../../entries/index.js";
import { isThenable } from "../functions.js";
import type { Operation } from "./debug.js";

/** What `provide` returns for a thenable: a native promise. The condition leaves a result of type `any` as it is. */
export type Adopted<Result> = 0 extends 1 & Result ? Result : Promise<Awaited<Result>>;

/** Calls `fn` in a new scope that holds `value`, and returns its result. */
export interface Provide<Value> {
  <Result extends PromiseLike<unknown>>(value: Value, fn: () => Result): Adopted<Result>;
  <Result>(value: Value, fn: () => Result): Result;
}

export interface ScopeOptions<Value> {
  /** Shown in errors and to `debug`. */
  name?: string;
  /** Disposes of a scope's values at its end: by this function, or with `true` by their own disposal methods. */
  dispose?: boolean | ((value: Value) => unknown);
  /** Called before each operation. */
  debug?: (operation: Operation) => void;
}

export interface Scope {
  /** Takes a value, to dispose of it at the end. Absent where nothing is disposed of. */
  own?: (value: unknown) => void;
}

/**
 * Turns a thenable into a native promise, and must be called inside the scope. A query builder, for one, starts its
 * work only when its `then` is called, and that work should see the scope. Also, a caller that awaited the thenable
 * itself could be resumed in the context of whoever resolves it. A native promise is returned as it is.
 */
export const adopt = (result: unknown): unknown => (isThenable(result) ? Promise.resolve(result) : result);

const disposeBySymbol = (value: unknown, canWait: boolean): unknown => {
  const [sync, async] = (["dispose", "asyncDispose"] as const).map(
    // Where the engine lacks these symbols, compilers of `using` take the registered ones.
    (name) => (value as Record<symbol, () => unknown> | undefined)?.[Symbol[name] ?? Symbol.for(`Symbol.${name}`)],
  );
  return ((canWait && async) || sync || async)?.call(value);
};

/**
 * Returns three things: the variable that holds the current scope, a function that runs a scope to its end, and a
 * function that keeps a value from ever being disposed of, by counting a holder that never ends.
 */
export const createScopes = <Kind extends Scope>(name: string, dispose: ScopeOptions<never>["dispose"]) => {
  const variable = new AsyncContext.Variable<Kind | undefined>({ name });
  /** How many open scopes hold an object. The last to end disposes of it. Primitives have no identity to count. */
  const holders = new WeakMap<object, number>();
  const hold = (value: unknown, change = 1): number => {
    const count = change + (holders.get(value as object) ?? 0);
    holders.set(Object(value), count);
    return count;
  };

  const runAndDispose = (scope: Kind, fn: () => unknown, onEnd?: () => void): unknown => {
    const seen = new Set();
    const owned: unknown[] = [];
    let ended: boolean;

    /** Disposes of the values, last first, and then throws all that went wrong. */
    const end = (errors: unknown[], canWait = false): Promise<void> | void => {
      ended = true;
      onEnd?.();
      while (owned.length) {
        const value = owned.pop() as never;
        try {
          const done =
            hold(value, -1) < 1 && (dispose === true ? disposeBySymbol(value, canWait) : dispose && dispose(value));
          if (isThenable(done)) {
            // A synchronous caller cannot wait. It gets the errors so far, and later ones become an unhandled rejection.
            const rest = endAfter(done, canWait ? errors : []);
            if (canWait) return rest as Promise<void>;
            break;
          }
        } catch (error) {
          errors.push(error);
        }
      }
      if (errors.length) throw errors.length > 1 ? new AggregateError(errors, `${name} failed to dispose`) : errors[0];
    };

    /** The caller gets this promise instead of `work`, so a rejection is unhandled only if the caller ignores it. */
    const endAfter = (work: PromiseLike<unknown>, errors: unknown[]): Promise<unknown> =>
      Promise.resolve(work)
        .catch((error) => errors.push(error))
        .finally(() => end(errors, true));

    scope.own = (value) => {
      if (!dispose || seen.has(value)) return;
      seen.add(value);
      owned.push(value);
      hold(value);
      if (ended) end([]);
    };

    const errors: unknown[] = [];
    let result;
    try {
      result = fn();
      if (isThenable(result)) return endAfter(result, errors);
    } catch (error) {
      errors.push(error);
    }
    end(errors);
    return result;
  };

  const run = (scope: Kind, fn: () => unknown, onEnd?: () => void): unknown =>
    variable.run(scope, () => (dispose || onEnd ? runAndDispose(scope, fn, onEnd) : adopt(fn())));

  return [variable, run, hold] as const;
};
