/** Looks for globals that a library has replaced with ones that lose the context. */
import { warn } from "./warnings.js";

type Global = Record<string, ((...args: unknown[]) => unknown) | undefined>;

const globals = globalThis as unknown as Global;
const promisePrototype = Object.getPrototypeOf((async () => {})()) as object;

/** Each scheduler, and the function that cancels what it has scheduled. */
export const SCHEDULERS = {
  setTimeout: "clearTimeout",
  setInterval: "clearInterval",
  setImmediate: "clearImmediate",
  requestAnimationFrame: "cancelAnimationFrame",
  requestIdleCallback: "cancelIdleCallback",
  queueMicrotask: "",
};

/**
 * Returns the check, which is cheap until a global changes. `asksForContext(call)` tells whether `call` takes a snapshot:
 * a replacement that passes its calls on to ours does, and so does one that `patchThenable` has covered.
 */
export function watchGlobals(asksForContext: (call: () => void) => boolean): (site: string | undefined) => void {
  const checked = new Map<string, unknown>(Object.keys(SCHEDULERS).map((name) => [name, globals[name]]));

  function losesContext(name: string, current: unknown, call: () => void): boolean {
    if (checked.get(name) === current) return false;
    checked.set(name, current);
    try {
      return !asksForContext(call);
    } catch {
      // The replacement refuses the trial call, so nothing is known of it.
      return false;
    }
  }

  return (site) => {
    const prototype = globalThis.Promise?.prototype as Promise<unknown> | undefined;
    const isEngines =
      !prototype || prototype === promisePrototype || Object.prototype.isPrototypeOf.call(promisePrototype, prototype);
    if (!isEngines && losesContext("Promise", prototype.then, () => void new Promise(() => {}).then(() => {}))) {
      warn(
        "replaced-promise",
        "The global Promise has been replaced, so its handlers read the values of whoever resolves the promise.",
        'Call patchThenable(Promise) from "async-context-polyfill/thenables" at start-up.',
        site,
      );
    }

    for (const [name, cancel] of Object.entries(SCHEDULERS)) {
      const schedule = globals[name];
      const trial = () => {
        const handle = schedule!(() => {});
        globals[cancel]?.(handle);
      };
      if (!losesContext(name, schedule, trial)) continue;
      warn(
        "replaced-scheduler",
        `${name} has been replaced by a function that bypasses the polyfill, so its callbacks may lose their context.`,
        'Load the replacement before the polyfill, or for a fake clock import "async-context-polyfill/fake-timers".',
        site,
      );
    }
  };
}
