/** Notes which task made a promise, for the day that it is reported as unhandled. */
import { isObject } from "../../base/is-object.js";
import type { Callable, Mapping, Store } from "../../base/mapping.js";
import { NativePromise } from "../../base/probes.js";
import type { Replace } from "./replace.js";
import { isMappingWithin, see } from "./sightings.js";

export interface Owner {
  /**
   * A promise may sit in a cache for ever, and must not keep its task's values alive. While it is pending, the code that
   * is going to reject it holds the mapping.
   */
  mapping: WeakRef<Mapping>;
  /** False for the result of a `run`, which may be a promise that another task made. */
  isCertain: boolean;
}

const owners = new WeakMap<object, Owner | null>();
const references = new WeakMap<Mapping, WeakRef<Mapping>>();
const NO_TASK: Mapping = [];

export function notePromise(promise: unknown, mapping: Mapping, isCertain: boolean): void {
  // workerd has no WeakRef at old compatibility dates.
  if (!isObject(promise) || typeof WeakRef != "function") return;
  const earlier = owners.get(promise);
  if (earlier === null || earlier?.isCertain) return;
  if (earlier) {
    // An outer run that passes on an inner one's result changes nothing. Any other means that the promise is shared.
    const inner = earlier.mapping.deref();
    if (!inner || !isMappingWithin(inner, mapping)) owners.set(promise, null);
    return;
  }
  if (mapping.length == 0) mapping = NO_TASK;
  if (!references.has(mapping)) references.set(mapping, new WeakRef(mapping));
  owners.set(promise, { mapping: references.get(mapping)!, isCertain });
}

export const ownerOfPromise = (promise: unknown): Owner | undefined =>
  (isObject(promise) && owners.get(promise)) || undefined;

/** Watches the functions whose result is a new promise that fails in the caller's task. */
export function watchPromises(store: Store, replace: Replace): void {
  function callAndNote(native: Callable, self: unknown, args: unknown[]): unknown {
    const promise: unknown = Reflect.apply(native, self, args);
    notePromise(promise, store.snapshot(), true);
    return promise;
  }

  function rejectAndNote(native: Callable, self: unknown, args: unknown[]): unknown {
    see(args[0], store.snapshot());
    return callAndNote(native, self, args);
  }

  /** Outside a task there is nothing to note, and our frame stays out of the sight of debuggers and profilers. */
  const inTasks = (trap: typeof callAndNote) =>
    ({
      get apply() {
        return store.snapshot().length > 0 ? trap : undefined;
      },
    }) as ProxyHandler<Callable>;

  replace(NativePromise.prototype, "then", { apply: callAndNote });
  for (const name of ["all", "any", "race"]) replace(NativePromise, name, { apply: callAndNote });
  replace(NativePromise, "reject", inTasks(rejectAndNote));
  replace(globalThis, "fetch", inTasks(callAndNote));
}
