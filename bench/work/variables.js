import { inBatches } from "./batches.js";

export const run = inBatches(100, ({ variable, check }) => {
  let completed = 0;
  for (let id = 0; id < 100; id++) {
    completed += variable.run(id, () => {
      check(variable.get(), id);
      return 1;
    });
  }
  return completed;
});

/** Sets `count` variables, one inside the other, once for the whole sample; then reads each in turn. */
function getAmong(count) {
  let variables;

  function read(check) {
    let completed = 0;
    for (let pass = 0; pass < 1000 / count; pass++) {
      for (let index = 0; index < count; index++, completed++) check(variables[index].get(), index);
    }
    return completed;
  }

  return {
    size: 1000,
    run(batches, { Variable, check }) {
      variables ??= Array.from({ length: count }, () => new Variable());
      const enter = (depth) => {
        if (depth < count) return variables[depth].run(depth, () => enter(depth + 1));
        let completed = 0;
        for (let batch = 0; batch < batches; batch++) completed += read(check);
        return completed;
      };
      return enter(0);
    },
  };
}

export const getAmongOne = getAmong(1);
export const getAmongHundred = getAmong(100);
