/**
 * APIs that take a promise from the page, and call the page again from a reaction of their own. No hook sees such a
 * reaction, so it would run in the context of whoever resolves the promise.
 */
import { bindCallback, bindsCallback, replaceArgument, viewOf, wrapCallback, wrapMethods } from "../../../base/bind.js";
import { AsyncContextSnapshot, type Callable, EMPTY, type Mapping, runInMapping } from "../../../base/mapping.js";
import { apply, isFunction, isObject } from "../../../base/intrinsics.js";
import { beforeCall, type Patch, patchFunction, patchMethods, type Trap } from "../../../base/patch.js";
import { isEngines, NativePromise } from "../../../base/probes.js";
import { capture, interfaceOf, promiseOf } from "../../../base/realm.js";
import { taskKind, tasks } from "../../common/tasks.js";
import type { PatchDeclaration } from "../../declaration.js";

/** Gives a promise that settles as `value` does, one job later and in `mapping`. */
function settledIn(mapping: Mapping, value: unknown): unknown {
  if (!isObject(value)) return value;
  return new NativePromise((resolve, reject) => {
    const follow = (): unknown => NativePromise.resolve(value).then(resolve, reject);
    runInMapping(mapping, follow, undefined, []);
  });
}

/** https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#72-74-75---navigation-and-session-history-and-related-apis */
const patchNavigation: Patch = (realm) => {
  const signalOf = capture<object>("NavigateEvent", "signal", realm);

  const intercepts = beforeCall((event, args) => {
    const mapping = AsyncContextSnapshot();
    // The commit follows this promise, and fires events on singletons.
    const precommits: Trap<unknown> = (handler, self, rest) =>
      settledIn(EMPTY, runInMapping(mapping, handler, self, rest));
    const bind = (value: unknown, key: string): unknown =>
      key == "precommitHandler" && isFunction(value) ? wrapCallback(value, precommits) : bindCallback(mapping, value);
    replaceArgument(args, 0, (options) => viewOf(options, bind));
    // A handler's rejection aborts the signal.
    const signal = signalOf(event);
    if (signal) tasks.set(signal, () => EMPTY);
  });

  patchMethods(realm, { NavigateEvent: ["intercept"] }, intercepts);
  patchMethods(realm, { NavigationPrecommitController: ["addHandler"] }, bindsCallback);
};

export const navigation: PatchDeclaration = {
  name: "navigation",
  /** @covers The handlers of an intercepted navigation. */
  events: [taskKind(["abort"])],
  owners: ["AbortSignal"],
  apply: patchNavigation,
};

type ObservableClass = new (subscribe: (subscriber: object) => void) => object;

const { asyncIterator, iterator } = Symbol;

const advances: Trap<unknown> = (next, self, args) => settledIn(AsyncContextSnapshot(), apply(next, self, args));

const makesIterator: Trap<unknown> = (method, iterable, args) =>
  wrapMethods(apply(method, iterable, args), (key) => (key == "next" ? advances : apply));

/** https://wicg.github.io/observable/#observable-convert-to-an-observable */
const patchObservables: Patch = (realm) => {
  const Observable = interfaceOf(realm, "Observable") as unknown as ObservableClass;
  // A library may have a global of that name too.
  if (!isEngines(Observable)) return;
  const RealmPromise = promiseOf(realm);
  const { then } = RealmPromise.prototype;
  const next = capture("Subscriber", "next", realm);
  const complete = capture("Subscriber", "complete", realm);
  const fail = capture("Subscriber", "error", realm);

  const fromPromise = (promise: object): object =>
    new Observable((subscriber) => {
      function deliver(value: unknown): void {
        next(subscriber, value);
        complete(subscriber);
      }
      apply(then, promise, [deliver, (error: unknown) => fail(subscriber, error)]);
    });

  /** A promise or an async iterable then delivers its values in the context of the subscription. */
  function convert(value: unknown): unknown {
    try {
      if (!isObject(value) || value instanceof Observable) return value;
      if (asyncIterator in value) return wrapMethods(value, () => makesIterator);
      return value instanceof RealmPromise && !(iterator in value) ? fromPromise(value) : value;
    } catch {
      // A revoked proxy, or a window of another origin, is left for the engine to refuse.
      return value;
    }
  }

  const convertsResult = (mapper: unknown): unknown =>
    isFunction(mapper) ? wrapCallback(mapper, (fn: Callable, self, args) => convert(apply(fn, self, args))) : mapper;
  const replacing = (replace: (argument: unknown) => unknown): Trap =>
    beforeCall((_, args) => replaceArgument(args, 0, replace));

  patchFunction(Observable, "from", replacing(convert));
  patchMethods(realm, { Observable: ["takeUntil"] }, replacing(convert));
  patchMethods(realm, { Observable: ["flatMap", "switchMap", "catch"] }, replacing(convertsResult));
};

export const observables: PatchDeclaration = {
  name: "observables",
  /** @covers An `Observable` that is made from a promise or an async iterable. */
  apply: patchObservables,
};
