import { NoVariable, runPrograms } from "./run.js";

/** Runs the programs bare, and again with the `AsyncContext` that `load` gives. */
export async function compareWithBareEngine(programs, load) {
  const bare = await runPrograms(programs, NoVariable);
  const { reads, lost, wrong, faults, order } = await runPrograms(programs, (await load()).Variable);
  return { manyReads: reads > 10_000, lost, wrong, faults, sameOrder: order === bare.order };
}

export const EXACT = { manyReads: true, lost: 0, wrong: 0, faults: [], sameOrder: true };
