/**
 * The few host functions that testharness.js and the language tests call, for a shell that has only the language and a
 * way to print. What the shell has of its own is left in place.
 */
type Task = () => void;

interface BareGlobal {
  self?: unknown;
  print?(text: string): void;
  console?: { log(text: string): void };
  setTimeout?(task: (...args: unknown[]) => void, ms?: number, ...args: unknown[]): unknown;
  clearTimeout?(timer: unknown): void;
  setInterval?(task: Task, ms: number): unknown;
  clearInterval?(timer: unknown): void;
  queueMicrotask?(task: Task): void;
}

/** More microtasks in a row than any test queues. */
const TURNS_BETWEEN_TASKS = 2000;

const host = globalThis as unknown as BareGlobal;
const { then } = Promise.prototype;
const { now } = Date;

// With a `constructor` of its own, this promise triggers no hook that an implementation puts on `Promise.prototype`.
const settled = Object.defineProperty(Promise.resolve(), "constructor", { value: undefined });
const queueJob = (task: Task): void => void then.call(settled, () => void task());

let isStopped = false;

/**
 * Imitates tasks where there is no event loop. One chain of microtasks runs until the tests end, and calls a timer that
 * is due only after so many turns that every other chain has ended. It starts before any context exists.
 */
function imitateEventLoop(): (task: Task, ms: number) => void {
  const waiting: { task: Task; due: number }[] = [];
  let quietTurns = 0;
  function turn(): void {
    if (isStopped) return;
    queueJob(turn);
    if (++quietTurns < TURNS_BETWEEN_TASKS) return;
    quietTurns = 0;
    if (waiting[0] && waiting[0].due <= now()) waiting.shift()!.task();
  }
  queueJob(turn);
  return (task, ms) => {
    quietTurns = 0;
    const due = now() + ms;
    const later = waiting.findIndex((timer) => timer.due > due);
    waiting.splice(later < 0 ? waiting.length : later, 0, { task, due });
  };
}

function addTimers(onError: (error: unknown) => void): void {
  const schedule = host.setTimeout ?? imitateEventLoop();
  const active = new Set<unknown>();
  let lastId = 0;

  function start(task: Task, ms: number, repeats: boolean): number {
    const id = ++lastId;
    function fire(): void {
      if (isStopped || !active.has(id)) return;
      if (repeats) schedule(fire, ms);
      try {
        task();
      } catch (error) {
        onError(error);
      }
    }
    active.add(id);
    schedule(fire, ms);
    return id;
  }

  host.setTimeout = (task, ms = 0, ...args) => start(() => task(...args), ms, false);
  host.setInterval = (task, ms) => start(task, ms, true);
  host.clearTimeout = host.clearInterval = (id) => void active.delete(id);
}

/** `onError` gets what a timer throws. After `stop`, no timer keeps the shell from exiting. */
export function completeHost(onError: (error: unknown) => void): { print(text: string): void; stop(): void } {
  host.self ??= globalThis;
  host.queueMicrotask ??= queueJob;
  if (!host.setInterval) addTimers(onError);
  return { print: host.print ?? host.console!.log, stop: () => void (isStopped = true) };
}
