/** Work made of `size`-operation batches, one after another. `batch` returns how many operations came out right. */
export const inBatches = (size, batch) => ({
  size,
  async run(batches, kit) {
    let completed = 0;
    for (let index = 0; index < batches; index++) completed += await batch(kit, index);
    return completed;
  },
});

/** Starts `count` tasks at once, each in a context with an id of its own, and adds up their results. */
export async function overlapping(count, variable, task) {
  const tasks = [];
  for (let id = 1; id <= count; id++) tasks.push(variable.run(id, () => task(id)));
  let sum = 0;
  for (const result of await Promise.all(tasks)) sum += result;
  return sum;
}
