import { inBatches } from "./batches.js";

export const thenChain = inBatches(1000, ({ variable, check }, id) =>
  variable.run(id, () => {
    const link = (count) => {
      check(variable.get(), id);
      return count + 1;
    };
    let chain = Promise.resolve(0);
    for (let index = 0; index < 1000; index++) chain = chain.then(link);
    return chain;
  }),
);

const DIGITS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
const double = async (digit) => digit * 2;

export const promiseAll = inBatches(100, ({ variable, check }, id) =>
  variable.run(id, async () => {
    let completed = 0;
    for (let index = 0; index < 100; index++) {
      const doubles = await Promise.all(DIGITS.map(double));
      check(variable.get(), id);
      if (doubles[9] === 18) completed++;
    }
    return completed;
  }),
);
