/** The variables that a propagator carries: their values to text, and back. */
import { AsyncContext } from "../../entries/index.js";
import { refusePromise } from "../functions.js";
import type { Drop } from "./baggage.js";
import { isFunction, isObject } from "../../base/intrinsics.js";

/** How one variable travels. */
export interface Declaration<T> {
  variable: AsyncContext.Variable<T>;
  /** Makes a value, synchronously, from text that anyone may have sent. To refuse the text, throw or return `undefined`. */
  parse: (text: string) => T | undefined;
  /** Makes text from a value, or `undefined` to keep it back. Strings, numbers, booleans and bigints need none. */
  serialize?: ((value: NonNullable<T>) => string | undefined) | undefined;
  /** What the variable holds when no value for it arrives. */
  fallback?: T | undefined;
}

export type Declarations = Map<string, Declaration<unknown>>;

/** OpenTelemetry percent-encodes its keys. It leaves these characters alone, so both sides spell such a key alike. */
const KEY = /^[\w.-]+$/;

const atLoad = new AsyncContext.Snapshot();

const PREFIX = "async-context-polyfill/propagation: ";

export function refuse(reason: string): never {
  throw new TypeError(PREFIX + reason);
}

const mustBeSynchronous = (name: string, key: string): string => `${name} of "${key}" must be synchronous`;

const isAsyncFunction = (fn: unknown): boolean => Object.prototype.toString.call(fn) == "[object AsyncFunction]";

export function checkDeclarations(variables: unknown): Declarations {
  if (!isObject(variables) || isFunction(variables) || Symbol.iterator in variables)
    refuse("variables must be an object of declarations");
  const declarations: Declarations = new Map();
  for (const [key, declaration] of Object.entries(variables)) {
    const { variable, parse, serialize, fallback } = (declaration ?? {}) as Declaration<unknown>;
    if (!KEY.test(key)) refuse(`the key "${key}" may hold only ASCII letters, digits, ".", "_" and "-"`);
    if (!isFunction(variable?.run) || !isFunction(variable.get)) {
      refuse(`"${key}" must be declared as { variable, parse }, with an AsyncContext.Variable`);
    }
    if (!isFunction(parse)) refuse(`"${key}" needs a parse function, because anyone can send a value for it`);
    if (serialize !== undefined && !isFunction(serialize)) refuse(`serialize of "${key}" must be a function`);
    for (const [name, fn] of Object.entries({ parse, serialize }))
      if (isAsyncFunction(fn)) refuse(mustBeSynchronous(name, key));
    for (const [other, earlier] of declarations) {
      if (earlier.variable === variable) refuse(`"${other}" and "${key}" declare the same variable`);
    }
    declarations.set(key, { variable, parse, serialize, fallback });
  }
  return declarations;
}

/** The text of each declared variable that has a value now. */
export function currentTexts(declarations: Declarations): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [key, { variable, serialize }] of declarations) {
    const value = variable.get();
    if (value === undefined || value === null) continue;
    if (!serialize && !["string", "number", "boolean", "bigint"].includes(typeof value)) {
      refuse(`"${key}" needs a serialize function, because its value is of type ${typeof value}`);
    }
    const text: unknown = refusePromise((serialize ?? String)(value), PREFIX + mustBeSynchronous("serialize", key));
    if (typeof text == "string") texts.set(key, text);
    else if (text !== undefined) refuse(`serialize of "${key}" must return a string or undefined`);
  }
  return texts;
}

/**
 * What a variable holds when no value for it has arrived. That should be its default, but the proposal has no way to
 * unset a variable or to ask for its default. The current value may be an earlier request's. So may the value at the
 * time that this module loaded, since a bundled `import()` runs in its caller's context. If the two are the same, we
 * take that for the default, and otherwise use `undefined`.
 */
function absentValue({ variable, fallback }: Declaration<unknown>): unknown {
  if (fallback !== undefined) return fallback;
  const value = variable.get();
  const loaded = atLoad.run(() => variable.get());
  return Object.is(value, loaded) ? value : undefined;
}

/** The value that `key`'s parser makes of the text, or `undefined` if it refuses. */
export function parseText(declarations: Declarations, key: string, text: string, drop: Drop): unknown {
  const { parse } = declarations.get(key)!;
  let value: unknown;
  try {
    value = parse(text);
    if (value === undefined) drop(`the parser of "${key}" refused its value`);
  } catch (cause) {
    drop(`the parser of "${key}" threw`, cause);
  }
  return refusePromise(value, PREFIX + mustBeSynchronous("parse", key));
}

/** Calls `fn` with every declared variable set: to what arrived for it, or else to its absent value. */
export function runWithTexts<Result>(
  declarations: Declarations,
  texts: Map<string, string>,
  drop: Drop,
  fn: () => Result,
): Result {
  let run = fn;
  for (const [key, declaration] of declarations) {
    const { variable } = declaration;
    let value = texts.has(key) ? parseText(declarations, key, texts.get(key)!, drop) : undefined;
    if (value === undefined) value = absentValue(declaration);
    const inner = run;
    run = () => variable.run(value, inner);
  }
  return run();
}
