export { sleep as tick } from "../support/sleep.js";

/** What `promise` rejects with. */
export const rejectionOf = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, got ${value}`)),
    (error) => error,
  );

/** What `fn` throws. */
export function thrownBy(fn) {
  try {
    fn();
  } catch (error) {
    return error;
  }
  throw new Error("Expected a throw");
}

/** A promise, with its `resolve`. */
export function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

const symbol = (name) => Symbol[name] ?? Symbol.for(`Symbol.${name}`);
export const DISPOSE = symbol("dispose");
export const ASYNC_DISPOSE = symbol("asyncDispose");

/** Calls `fn` with `Date.now` under its control: `fn` gets a function that moves the clock on. */
export function withClock(fn) {
  const { now } = Date;
  let time = now();
  Date.now = () => time;
  try {
    fn((ms) => (time += ms));
  } finally {
    Date.now = now;
  }
}

/** Joins tables of cases, with `title` before each sentence. */
export const under = (title, ...tables) =>
  Object.fromEntries(tables.flatMap(Object.entries).map(([sentence, run]) => [`${title}: ${sentence}`, run]));

/** The whole numbers from 1. */
export const range = (length) => Array.from({ length }, (_, index) => index + 1);

/** What `fn` passes to `console.warn`. */
export async function warningsOf(fn) {
  const [{ warn }, warnings] = [console, []];
  console.warn = (text) => warnings.push(text);
  try {
    await fn();
  } finally {
    console.warn = warn;
  }
  return warnings;
}
