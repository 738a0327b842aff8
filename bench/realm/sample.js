/**
 * Runs `batches` batches of one kind of work, and then waits for a new task, so that every microtask which the work
 * left behind has run.
 *
 * A kind of work is `{ size, run(batches, kit) }`. A batch is `size` operations, whatever the contender. `run` passes
 * each read to `kit.check`, and returns how many operations gave the right result.
 */
export async function sample(work, batches, Variable, nextTask) {
  let wrong = 0;
  let reads = 0;
  const check = (actual, expected) => {
    reads++;
    if (actual !== expected) wrong++;
  };
  const completed = batches ? await work.run(batches, { Variable, variable: shared(Variable), check, nextTask }) : 0;
  await nextTask();
  return { operations: batches * work.size, completed, reads, wrong };
}

/** An app makes its variable once. */
let variable;
const shared = (Variable) => (variable ??= new Variable());
