/**
 * Everything that the package finds out by examining the engine or a function's source text. Each probe says why it is
 * needed, so that it can be removed when the reason has gone.
 */
import {
  apply,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  isFunction,
  matchesPattern,
  NativeProxy,
} from "./intrinsics.js";

const { toString } = Function.prototype;

const sourceOf = (fn: unknown): string => (isFunction(fn) ? apply(toString, fn, []) : "");

/** workerd's events, streams and promises each depart from a browser's in a few ways. No other host has this class. */
export const IN_WORKERD = "WebSocketPair" in globalThis;

/** Server runtimes imitate the web's classes, but their events are not trusted and their attributes lie on instances. */
export const IN_BROWSER = "isSecureContext" in globalThis;

/** Vercel's edge-runtime gives the class of a stream's controller no global name, so `enqueue` cannot be patched there. */
export const HAS_STREAM_CONTROLLERS = /* @__PURE__ */ Reflect.has(globalThis, "ReadableStreamDefaultController");

/** Whether a function is the engine's own, and not one that a library or a fake clock has put in its place. */
export const isEngines = (fn: unknown): boolean => /^function \w+\(\) {\s+\[native/.test(`${fn as string}`);

const samplePromise = (async () => {})();

/** The class of the promises that async functions return, even where a library has replaced the global `Promise`. */
export const NativePromise = (getPrototypeOf(samplePromise) as Promise<void>).constructor as PromiseConstructor;

/**
 * Whether that class is the engine's. Under React Native it is written in script, and keeps its state in properties.
 * The tracker relies on the engine's queue of jobs, so it cannot run there.
 */
export const HAS_ENGINE_PROMISE = Object.keys(samplePromise).length == 0;

/** Firefox runs a `then` faster than an `await`. The other engines do the opposite. */
export const IN_SPIDERMONKEY = "InternalError" in globalThis;

/** Whether `fn` still has its loop of `await 0`. An app's compiler may have rewritten it to calls of the patched `then`. */
export const hasNativeAwaitLoop = (fn: unknown): boolean => matchesPattern(/do\W+await 0\W+while/, sourceOf(fn));

/** Whether `fn` prints as a built-in with no name. A bound function and a proxy print in that way too. */
export const printsAsAnonymousBuiltIn = (fn: unknown): boolean =>
  matchesPattern(/^function ?\(\) {\s+\[native/, sourceOf(fn));

/**
 * Whether `fn` looks like a function that the engine made to settle a promise: the `resolve` and `reject` of an executor,
 * or the handlers of `Promise.all` and its kin. A proxy can look the same, so a caller must stay right if it is mistaken.
 */
export function looksLikeResolvingFunction(fn: unknown): boolean {
  try {
    return (
      printsAsAnonymousBuiltIn(fn) &&
      getOwnPropertyDescriptor(fn as object, "name")?.value === "" &&
      getOwnPropertyDescriptor(fn as object, "length")?.value === 1
    );
  } catch {
    // It is a revoked proxy.
    return false;
  }
}

/** In JavaScriptCore, `super.x` throws in the constructor of a class that extends a proxy. */
export function canExtendProxy(): unknown {
  try {
    return new (class extends (new NativeProxy(Object, {})) {
      constructor() {
        super();
        return super.constructor;
      }
    })();
  } catch {
    return false;
  }
}

/** Whether an error's stack leaves out the function that was given as `new.target`, as it does in V8. */
export function hidesConstructorFrames(): boolean {
  // The function takes its name from the property, which a minifier keeps.
  const probe = {
    constructorFrame: function (): Error[] {
      return [Reflect.construct(Error, [], probe.constructorFrame) as Error];
    },
  };
  probe.constructorFrame.prototype = Error.prototype;
  return probe.constructorFrame()[0]!.stack?.includes("constructorFrame") === false;
}

/** WebKit runs the microtasks of a callback that has thrown before it reports the error. Its errors have a `line`. */
export const reportsAfterMicrotasks = (): boolean => "line" in new Error();
