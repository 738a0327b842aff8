import { sleep } from "../../support/sleep.js";

const DEFAULT = "default";
/** The last of them acts in the empty context. */
const TASKS = ["a", "b", "c", DEFAULT];
const STEPS = 10;

function randomNumbers(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return (below) => ((state = Math.imul(state, 1664525) + 1013904223) >>> 8) % below;
}

/**
 * Lets random tasks do random things to one object. `subject(stage)` makes the object and returns its actions, each of
 * which is given the name of the task that does it. The subject calls `check(...owners)` wherever it reads.
 */
async function play(name, subject, seed, variable, tally) {
  const random = randomNumbers(seed);
  const history = [];
  const acting = [];
  const cleanups = [];
  let isOver = false;

  function act(task = TASKS[random(TASKS.length)], [label, action] = actions[random(actions.length)]) {
    history.push(`${task}: ${label}`);
    acting.push(task);
    try {
      if (task == DEFAULT) outside.run(action, task);
      else variable.run(task, action, task);
    } catch (error) {
      // The engine refuses many of these calls, and a refused one must change nothing.
      if (!/^(InvalidStateError|TransactionInactiveError|TypeError)$/.test(error.name)) throw error;
      history.push("refused");
    } finally {
      acting.pop();
    }
  }

  const outside = new AsyncContext.Snapshot();
  const stage = {
    random,
    read: () => variable.get(),
    atEnd: (cleanup) => cleanups.push(cleanup),
    /** A read is right if it is an owner's, or that of a task whose call is on the stack. */
    check(what, owners, read = variable.get()) {
      if (isOver) return;
      history.push(`${what} reads ${read}`);
      if (read == DEFAULT) return;
      if ([...owners, acting.at(-1)].includes(read)) tally.right++;
      else tally.wrong.push(`${name}, seed ${seed}: not ${owners.join(" or ")}: ${history.join("; ")}`);
    },
    /** Some actions come from the object's own listeners. */
    interrupt: () => void (!isOver && !acting.length && random(6) == 0 && act()),
  };

  const actions = Object.entries(await subject(stage));
  for (let step = 0; step < STEPS; step++) {
    act();
    const pause = random(6);
    if (pause == 1) await null;
    else if (pause > 1) await sleep([0, 3, 15, 60][pause - 2]);
  }
  // The first action is the plain one, whose context must come through.
  await sleep(50);
  act("a", actions[0]);
  await sleep(100);
  for (let patience = 200; !tally.right && patience; patience--) await sleep(50);
  isOver = true;
  for (const cleanup of cleanups) cleanup();
}

/** Plays `count` seeds of each subject. Gives, by subject, the number of right reads and a story of each wrong one. */
export async function playAll(subjects, count) {
  const variable = new AsyncContext.Variable({ defaultValue: DEFAULT });
  const tallies = {};
  const plays = Object.entries(subjects).flatMap(([name, subject]) => {
    const tally = (tallies[name] = { right: 0, wrong: [] });
    return Array.from({ length: count }, (_, seed) => play(name, subject, seed, variable, tally));
  });
  await Promise.all(plays);
  return tallies;
}
