import { SHARED_PROMISES } from "./generate.js";
import { nextTask } from "../sleep.js";

const PROGRAMS_AT_ONCE = 10;

/** Stands in for `AsyncContext.Variable` in the run that finds the engine's own order of jobs. */
export class NoVariable {
  run(_, fn) {
    return fn();
  }
  get() {}
}

/**
 * Runs generate.js's programs, ten at a time. Returns the number of `reads`, how many were `lost` (gave the default)
 * or `wrong` (gave another value), the first few `faults`, and a hash of the `order` in which all steps ran.
 */
export async function runPrograms(programs, Variable) {
  const a = new Variable();
  const b = new Variable();
  const result = { reads: 0, lost: 0, wrong: 0, faults: [], order: 0 };
  class Subclass extends Promise {}
  // What the outside world will do later, in a context of its own.
  const outside = [];
  let unfinished = 0;

  function tools(index) {
    const shared = Array.from({ length: SHARED_PROMISES }, (_, number) => {
      let settle;
      const promise = new Promise((resolve, reject) => (settle = number % 3 ? resolve : reject));
      promise.catch(() => {});
      outside.push(settle);
      return { promise, settle };
    });
    const step = (id) => void (result.order = (Math.imul(result.order, 16777619) ^ (index * 4096 + id)) >>> 0);
    function check(expectedA, expectedB, id) {
      for (const [expected, actual] of [
        [expectedA, a.get()],
        [expectedB, b.get()],
      ]) {
        result.reads++;
        if (actual === expected) continue;
        result[actual === undefined ? "lost" : "wrong"]++;
        if (result.faults.length < 5) result.faults.push(`program ${index}, read ${id}: ${actual} for ${expected}`);
      }
    }
    return {
      a,
      b,
      Subclass,
      step,
      check,
      read: (id, expectedA, expectedB) => (step(id), check(expectedA, expectedB, id)),
      shared: (number) => shared[number].promise,
      settle: (number) => shared[number].settle(1),
      later: () => new Promise((resolve) => outside.push(resolve)),
      stored: () => ({ then: (resolve) => void outside.push(resolve) }),
      keep(promise) {
        const finish = () => unfinished--;
        unfinished++;
        promise.then(finish, finish);
      },
    };
  }

  for (let first = 0; first < programs.length; first += PROGRAMS_AT_ONCE) {
    programs.slice(first, first + PROGRAMS_AT_ONCE).forEach((program, offset) => program(tools(first + offset)));
    do {
      await nextTask();
      for (const act of outside.splice(0)) a.run("outside", () => b.run("outside", () => act(1)));
      await nextTask();
    } while (unfinished > 0 || outside.length > 0);
  }
  return result;
}
