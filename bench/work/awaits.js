import { inBatches, overlapping } from "./batches.js";

const increment = async (count) => count + 1;

async function callLoop({ variable, check }, length, expected) {
  let count = 0;
  for (let index = 0; index < length; index++) {
    count = await increment(count);
    check(variable.get(), expected);
  }
  return count;
}

async function primitiveLoop({ variable, check }, length, expected) {
  let count = 0;
  for (let index = 0; index < length; index++) {
    count = await (count + 1);
    check(variable.get(), expected);
  }
  return count;
}

export const awaitCall = inBatches(1000, (kit, id) => kit.variable.run(id, () => callLoop(kit, 1000, id)));

export const awaitPrimitive = inBatches(1000, (kit, id) => kit.variable.run(id, () => primitiveLoop(kit, 1000, id)));

/** The loops advance in turn, so the context changes at every step. */
export const awaitAcrossContexts = inBatches(100 * 100, (kit) =>
  overlapping(100, kit.variable, (id) => callLoop(kit, 100, id)),
);

export const awaitOutside = inBatches(1000, (kit) => callLoop(kit, 1000, undefined));
