/**
 * Makes a fake timer's callback run in the context that set the timer, not in that of the code that advances the clock.
 * It knows the clock of @sinonjs/fake-timers, which Vitest and Jest use too.
 *
 * The library has no hook for a new clock, and Vitest and Jest each bring a copy that we cannot import. So we notice a
 * clock in two ways: as the library builds it, and as it is installed on the globals. We then wrap the clock's own
 * methods rather than the globals, so that a spy on `setTimeout` still sees the caller's callback.
 */
import { AsyncContext } from "../../entries/index.js";

type Members = Record<string, unknown>;

/** Each takes a callback first. A clock has methods of the same names, and builds its `scheduler.postTask` on them. */
const GLOBAL_SCHEDULERS = [
  "setTimeout",
  "setInterval",
  "setImmediate",
  "queueMicrotask",
  "requestAnimationFrame",
  "requestIdleCallback",
];

const bindsCallback: ProxyHandler<(...args: unknown[]) => unknown> = {
  apply(schedule, clock, args: unknown[]) {
    const [callback] = args;
    if (typeof callback == "function") args[0] = AsyncContext.Snapshot.wrap(callback as () => unknown);
    return Reflect.apply(schedule, clock, args);
  },
};

const adopted = new WeakSet<object>();

function adopt(clock: Members | undefined): void {
  if (!clock || typeof clock.tick != "function" || adopted.has(clock)) return;
  adopted.add(clock);
  for (const name of [...GLOBAL_SCHEDULERS, "nextTick"]) {
    const method = clock[name];
    if (typeof method == "function") clock[name] = new Proxy(method, bindsCallback);
  }
}

/**
 * A clock from `createClock`, or one that is installed on another object, never touches our globals. But the library
 * builds every clock by assigning methods to a plain object, and assigns this one after the schedulers and `tick`. An
 * inherited setter sees that assignment, and then makes the property that the assignment would have made.
 */
const LATE_METHOD = "runToFrame";

Reflect.defineProperty(Object.prototype, LATE_METHOD, {
  configurable: true,
  set(this: Members, value: unknown) {
    Reflect.defineProperty(this, LATE_METHOD, { value, writable: true, enumerable: true, configurable: true });
    adopt(this);
  },
});

/** Watching the globals finds a clock that was built before this module loaded, or in another realm, as Jest's is. */
const adoptClockOf = (scheduler: unknown): void => adopt((scheduler as { clock?: Members } | undefined)?.clock);

/** A fake function gets its `clock` only after it is assigned, so the next read of any watched property looks for it. */
let lastAssigned: unknown;

/** Turns a property into an accessor that gives back what was last assigned to it. */
function watch(owner: object, name: string, value: unknown, enumerable: boolean): void {
  adoptClockOf(lastAssigned);
  lastAssigned = value;
  Reflect.defineProperty(owner, name, {
    configurable: true,
    enumerable,
    get() {
      adoptClockOf(lastAssigned);
      return value;
    },
    // Defined anew, because a spy replaces only the getter, and an assignment has to replace the spy.
    set: (next: unknown) => watch(owner, name, next, enumerable),
  });
}

function watchIfPresent(owner: Members | undefined, name: string): void {
  if (typeof owner?.[name] != "function") return;
  watch(owner, name, owner[name], Object.prototype.propertyIsEnumerable.call(owner, name));
}

for (const name of GLOBAL_SCHEDULERS) watchIfPresent(globalThis, name);
watchIfPresent((globalThis as Members).process as Members | undefined, "nextTick");
