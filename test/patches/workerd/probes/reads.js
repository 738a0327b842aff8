/** What the probes share. The worker has no other import of the package than this one. */
import { AsyncContext } from "async-context-polyfill";

export const DEFAULT = "default";
export const variable = new AsyncContext.Variable({ defaultValue: DEFAULT });
export const read = () => variable.get();

/** Runs `fn` as another task would. */
export const elsewhere = (fn) => variable.run("elsewhere", fn);

const empty = new AsyncContext.Snapshot();

export const outsideContexts = (fn) => empty.run(fn);

let pauses = 0;

/** Waits for a time that differs from call to call, so that overlapping requests overtake one another. */
export const pause = () => scheduler.wait((pauses++ * 7) % 5);

/** The reads after an `await` of `start()`, and in its `then`. */
export async function readsAfter(start) {
  await start();
  return [read(), await start().then(read)];
}

/** A callback that reads at its start and after a wait. */
export const readTwice = async () => [read(), (await pause(), read())];

/** Marks a probe whose reads must give the default. */
export const startsEmpty = (probe) => Object.assign(probe, { expected: DEFAULT });

const letters = new Map();

/** Hands reads from one of the worker's handlers to the probe that caused the event. */
export const post = (key, reads) => void letters.set(key, reads);

/** Polls, since workerd cancels a request that waits on nothing but another request's promise. */
export async function receive(key) {
  while (!letters.has(key)) await scheduler.wait(5);
  return letters.get(key);
}

/** The body of an event handler: posts what it starts with, and fails unless a context that it enters holds. */
export async function handleEvent(key) {
  const reads = await readTwice();
  const own = await variable.run(key, readTwice);
  post(key, [reads, own.filter((value) => value !== key).map((value) => `${value} in the handler's own run`), read()]);
}
