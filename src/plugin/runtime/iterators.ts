/**
 * `for await` and `yield*` suspend where no code can be inserted: straight after each call of an iterator's method.
 * So they get a stand-in for the iterator, whose methods resume the activation, call the real one, and pause it.
 */
import { type Activation, enter, pause, resume } from "./activation.js";
import { isObject } from "./store.js";
import { awaited } from "./thenables.js";

type Method = (...args: unknown[]) => unknown;

function standIn(
  activation: Activation,
  key: symbol,
  iterable: unknown,
  open: unknown,
  adapt: (result: unknown) => unknown,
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
            return adapt(Reflect.apply(method as Method, iterator, args));
          } finally {
            pause(activation);
          }
        };
  // The engine may suspend even if the method turns out to be missing.
  const lookUp = (name: string) => {
    resume(activation);
    try {
      return wrap(iterator[name]);
    } finally {
      pause(activation);
    }
  };
  const next = wrap(iterator.next);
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
  return (iterable as Record<symbol, unknown> | undefined)?.[key];
}

/** https://tc39.es/ecma262/#sec-asyncfromsynciteratorcontinuation */
function awaitedValue(result: unknown): unknown {
  return isObject(result) ? { done: result.done, value: awaited(result.value) } : result;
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

/** Takes and returns the arguments of `Array.fromAsync`, a `for await` loop that is built into the engine. */
export function fromAsync(items?: unknown, map?: unknown, self?: unknown): unknown[] {
  const activation = enter();
  const { store, frame } = activation;
  if (!store?.swap) return [items, map, self];
  const isIterable = isObject(items) && (Symbol.asyncIterator in items || Symbol.iterator in items);
  const mapInFrame = (...args: unknown[]) =>
    store.run(frame!, () => awaited(Reflect.apply(map as Method, self, args)), undefined, []);
  // Inside a getter, so that what `iterate` throws becomes a rejection.
  let standIn: Record<symbol, unknown>;
  const iterable = {
    get [Symbol.asyncIterator]() {
      return (standIn = iterate(activation, items) as typeof standIn)[Symbol.asyncIterator];
    },
    get [Symbol.iterator]() {
      return standIn[Symbol.iterator];
    },
  };
  return [isIterable ? iterable : items, typeof map == "function" ? mapInFrame : map];
}
