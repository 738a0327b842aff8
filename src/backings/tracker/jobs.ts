/** The tracker's own jobs. They pass through no patch and no hook, and each is the cheapest kind that the engine has. */
import { apply, bare, setPrototypeOf } from "../../base/intrinsics.js";
import { hasNativeAwaitLoop, IN_SPIDERMONKEY, NativePromise } from "../../base/probes.js";

type Then = Promise<void>["then"];

const prototype = NativePromise.prototype as { then: Then; __zone_symbol__then?: Then };
// zone.js reroutes the engine's `then` through its own queue, and keeps the original under this name.
export const nativeThen = prototype.__zone_symbol__then ?? prototype.then;

/**
 * A fulfilled promise with no `constructor`, so that its `then` reads no hook. It has `then` as a method because Firefox
 * makes no derived promise for a method call whose result is not used.
 */
const settled = setPrototypeOf((async () => {})(), bare({ then: nativeThen })) as Promise<void>;

async function repeatByAwait(step: () => unknown): Promise<void> {
  do await 0;
  while (step());
}

const PREFERS_AWAIT = !IN_SPIDERMONKEY && hasNativeAwaitLoop(repeatByAwait);

/** Queues `step`, and queues it again each time that it returns a truthy value. */
export function queueJob(step: () => unknown): void {
  function job(): void {
    if (!step()) return;
    if (PREFERS_AWAIT) repeatByAwait(step);
    else settled.then(job);
  }
  // An async function would turn a full stack into a rejection, where the caller needs a throw.
  settled.then(job);
}

let isReacting = false;

/** Whether a read of `constructor` comes from `addReaction`. */
export const isOwnRead = (): boolean => isReacting;

/** Throws a TypeError if `promise` is no promise. */
export function addReaction(promise: object, onFulfilled: unknown, onRejected = onFulfilled): void {
  isReacting = true;
  try {
    apply(nativeThen, promise, [onFulfilled, onRejected]);
  } finally {
    isReacting = false;
  }
}
