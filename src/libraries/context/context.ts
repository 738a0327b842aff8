import { AsyncContext } from "../../entries/index.js";
import { reporting } from "./debug.js";
import { unbound } from "./errors.js";
import { checkOptions } from "./input.js";
import { type Schema, validate } from "./schema.js";
import { adopt, type Adopted, createScopes, type Provide, type Scope, type ScopeOptions } from "./scope.js";
import { type Codec, TRANSFER, type Transferable } from "./transfer.js";

/** One typed value that follows the flow of the code. `Input` is what its schema accepts. */
export interface Context<Value, Input = Value> {
  readonly name: string;
  /** Calls `fn` in a new scope, in which this context has `value`. */
  readonly provide: Provide<Input>;
  /** Calls `fn` with this context unbound. */
  readonly without: {
    <Result extends PromiseLike<unknown>>(fn: () => Result): Adopted<Result>;
    <Result>(fn: () => Result): Result;
  };
  /** The value, or the default. Throws an `UnboundError` if there is neither. */
  readonly use: () => Value;
  /** The value, the default, or `undefined`. */
  readonly get: () => Value | undefined;
  /** Replaces the value of the innermost scope. Throws an `UnboundError` outside every scope. */
  readonly set: (value: Input) => void;
  /** Whether the caller is inside a `provide`. A default does not count. */
  readonly isBound: () => boolean;
  /** Replaces the `default` option, for every task. With `undefined` there is no default. */
  setDefault(this: void, make: (() => Value) | undefined): void;
}

export interface ContextOptions<Value, Input = Value> extends ScopeOptions<Value> {
  /** Makes the value for reads outside every scope. Called at the first such read, and its result is kept. */
  default?: () => Value;
  /** A synchronous Standard Schema. Each value passes through it, and its output is what is bound. */
  schema?: Schema<Input, Value>;
  /** Gives the first shared context that was created with this `name`, by any copy of any module. */
  shared?: boolean;
  /** Lets a registry carry values that JSON would lose, such as a `Date` or a `RegExp`. */
  codec?: Codec<Value, Input>;
}

interface Binding extends Scope {
  value?: unknown;
}

export function createContext<Value, Input = Value>(
  options: ContextOptions<NoInfer<Value>, NoInfer<Input>> & { schema: Schema<Input, Value> },
): Context<Value, Input>;
export function createContext<Value>(options?: ContextOptions<Value> & { schema?: undefined }): Context<Value>;
export function createContext(options: ContextOptions<unknown> = {}): Context<unknown> & Transferable {
  checkOptions("createContext", options, "name default schema shared codec dispose debug");
  const { name = "context", schema, codec } = options;
  if (options.shared) {
    if (!options.name) throw new TypeError("A shared context needs a name");
    const contexts = globalThis as unknown as Record<symbol, Context<unknown>>;
    return (contexts[Symbol.for(`async-context-polyfill/context:${name}`)] ??= createContext({
      ...options,
      shared: false,
    } as object));
  }

  const [variable, run, keep] = createScopes<Binding>(name, options.dispose);
  let makeDefault: (() => unknown) | undefined;
  let fallback: Binding | undefined;

  const setDefault = (make: (() => unknown) | undefined) => {
    // Every task gets the same default, so it must not be made from the values of the first that asks.
    makeDefault = make === undefined ? make : AsyncContext.Snapshot.wrap(make);
    fallback = undefined;
  };
  const { default: given } = options;
  if (given !== undefined) setDefault(typeof given === "function" ? given : () => given);

  const find = (): Binding | undefined => {
    const binding = variable.get();
    if (!binding && !fallback && makeDefault) keep((fallback = { value: makeDefault() }).value);
    return binding ?? fallback;
  };
  const parse = (value: unknown) => (schema ? validate(name, schema, value) : value);
  const write = (binding: Binding, value: unknown) => {
    binding.value = value;
    binding.own?.(value);
  };

  const prepare = (input: unknown) => {
    const binding = variable.get() ?? unbound(name);
    const value = parse(input);
    return () => write(binding, value);
  };

  const methods = {
    provide(value: unknown, fn: () => unknown) {
      const binding = {};
      value = parse(value);
      return run(binding, () => (write(binding, value), fn()));
    },
    without: (fn: () => unknown) => variable.run(undefined, () => adopt(fn())),
    use: () => (find() ?? unbound(name)).value,
    get: () => find()?.value,
    set: (value: unknown) => prepare(value)(),
    isBound: () => !!variable.get(),
    setDefault,
  };
  return { name, [TRANSFER]: { codec, parse, prepare }, ...reporting(name, options.debug, methods) };
}
