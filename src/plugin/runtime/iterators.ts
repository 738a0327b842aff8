/**
 * `for await` and `yield*` suspend where no code can be inserted: straight after each call of an iterator's method.
 * So they get a stand-in for the iterator, whose methods resume the activation, call the real one, and pause it.
 */
import { isObject } from "../../base/is-object.js";
import { type Activation, enter, pause, resume } from "./activation.js";
import { awaited } from "./thenables.js";

type Method = (...args: unknown[]) => unknown;
type Members = Record<PropertyKey, unknown>;

function standIn(
  activation: Activation,
  key: symbol,
  iterable: unknown,
  open: unknown,
  adapt: (result: unknown, activation: Activation) => unknown,
): unknown {
  if (typeof open != "function") {
    throw new TypeError(`${iterable == null ? iterable : typeof iterable} is not iterable`);
  }
  const iterator: unknown = Reflect.apply(open, iterable, []);
  if (!isObject(iterator)) return { [key]: () => iterator };

  const wrap = (method: unknown) =>
    typeof method != "function"
      ? method
      : (...args: unknown[]) => {
          resume(activation);
          try {
            return adapt(Reflect.apply(method as Method, iterator, args), activation);
          } finally {
            pause(activation);
          }
        };
  // The engine may suspend even if the method turns out to be missing.
  const lookUp = (name: string) => {
    resume(activation);
    try {
      return wrap((iterator as Members)[name]);
    } finally {
      pause(activation);
    }
  };
  const next = wrap((iterator as Members).next);
  return { [key]: () => new (standInClass())(next, lookUp) };
}

type StandInClass = new (next: unknown, lookUp: (name: string) => unknown) => object;

// eslint-disable-next-line no-var -- see index.ts
var StandIn: StandInClass | undefined;

/** A class, because an object literal with getters is many times slower to make. */
function standInClass(): StandInClass {
  return (StandIn ??= class {
    constructor(
      readonly next: unknown,
      readonly lookUp: (name: string) => unknown,
    ) {}
    get return() {
      return this.lookUp("return");
    }
    get throw() {
      return this.lookUp("throw");
    }
  });
}

function methodOf(iterable: unknown, key: symbol): unknown {
  return (iterable as Members | undefined)?.[key];
}

/** https://tc39.es/ecma262/#sec-asyncfromsynciteratorcontinuation */
function awaitedValue(result: unknown, activation: Activation): unknown {
  if (!isObject(result)) return result;
  const { done, value } = result as Members;
  return { done, value: awaited(value, activation) };
}

/** For `for await`, and for `yield*` in an async generator. */
export function iterate(activation: Activation, iterable: unknown): unknown {
  const open = methodOf(iterable, Symbol.asyncIterator);
  return open == null
    ? standIn(activation, Symbol.iterator, iterable, methodOf(iterable, Symbol.iterator), awaitedValue)
    : standIn(activation, Symbol.asyncIterator, iterable, open, awaited);
}

/** For `yield*` in a generator. */
export function delegate(activation: Activation, iterable: unknown): unknown {
  return standIn(activation, Symbol.iterator, iterable, methodOf(iterable, Symbol.iterator), (result) => result);
}

/** Calls `fn` in the activation's mapping. Unlike `resume`, it does so on the engine backing too. */
function inMapping({ store, frame: mapping }: Activation, fn: unknown): unknown {
  return typeof fn == "function" ? (...args: unknown[]) => store!.run(mapping!, fn as Method, undefined, args) : fn;
}

/** Stands in for the source of `Array.fromAsync`, and reads from it what the engine reads, when the engine does. */
function sourceStandIn(activation: Activation, items: object): object {
  function read(_: object, key: PropertyKey): unknown {
    const value = (items as Members)[key];
    if (typeof key == "string") return key == "length" ? value : awaited(value);
    if (typeof value != "function") return value;
    const adapt = key == Symbol.iterator ? awaitedValue : awaited;
    return () => {
      const iterator = (standIn(activation, key as symbol, items, value, adapt) as Record<PropertyKey, Method>)[key]!();
      return isObject(iterator)
        ? viewInMapping((_, name) => inMapping(activation, (iterator as Members)[name]))
        : iterator;
    };
  }
  const viewInMapping = (get: typeof read): object => new Proxy({}, { get: inMapping(activation, get) as typeof read });
  return viewInMapping(read);
}

/**
 * Takes and returns the arguments of `Array.fromAsync`, a `for await` loop that is built into the engine.
 * Node 22's `AsyncLocalStorage` does not follow it either.
 */
export function fromAsync(items?: unknown, map?: unknown, self?: unknown): unknown[] {
  const activation = enter();
  if (!activation.store) return [items, map, self];
  const mapInMapping = inMapping(activation, (...args: unknown[]) => awaited(Reflect.apply(map as Method, self, args)));
  return [isObject(items) ? sourceStandIn(activation, items) : items, typeof map == "function" ? mapInMapping : map];
}
