const variable = new AsyncContext.Variable();
const longLived = Promise.resolve({});

/** The page's own tasks, which no timer clamp delays. */
const nextTask = () => scheduler.postTask(() => {});

function check(expected) {
  if (variable.get() !== expected) throw new Error(`read ${variable.get()} for ${expected}`);
}

const later = async (promise, id) => (await promise, check(id));
let release;

/** Each does `count` operations. What it leaves pending, `timed()` with no name lets go. */
export const work = {
  async runs(count) {
    for (let id = 0; id < count; id++) {
      variable.run(id, check, id);
      if (id % 1000 === 999) await nextTask();
    }
  },

  "awaits of one settled promise": (count) =>
    variable.run("loop", async () => {
      for (let index = 0; index < count; index++) {
        await longLived;
        check("loop");
      }
    }),

  "contexts suspended at once"(count) {
    const { promise, resolve } = Promise.withResolvers();
    const tasks = Array.from({ length: count }, (_, id) => variable.run(id, later, promise, id));
    release = () => (resolve(), Promise.all(tasks));
  },
};

export async function timed(name, count) {
  const start = performance.now();
  await (name ? work[name](count) : release?.());
  await nextTask();
  if (!name) release = undefined;
  return performance.now() - start;
}
