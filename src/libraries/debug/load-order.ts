import type { Store } from "../../base/mapping.js";
import { IN_BROWSER, isEngines } from "../../base/probes.js";
import { warn } from "./warnings.js";

/**
 * Warns if a library wrapped `setTimeout` before the polyfill did. Returns a function that is to be shown each callback
 * that the polyfill runs.
 *
 * A stand-in prints the text of the function that it replaced, so text that is not the engine's shows a wrapper, on one
 * side of the polyfill or the other. If the wrapper is the inner one, the polyfill is handed the caller's own callback.
 */
export function checkLoadOrder(store: Store): (callback: unknown) => void {
  const trial = () => {};
  // The timers of other runtimes are written in script, and workerd allows none while it loads a worker.
  if (IN_BROWSER && !isEngines(setTimeout)) {
    store.run([trial, undefined], () => setTimeout(trial), undefined, []);
  }
  return (callback) => {
    if (callback !== trial) return;
    warn(
      "late-load",
      "Another library patched setTimeout before the polyfill loaded, and may go on using unpatched functions.",
      "Load the polyfill before any other script.",
    );
  };
}
