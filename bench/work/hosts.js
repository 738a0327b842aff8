import { inBatches, overlapping } from "./batches.js";

/** Ten contexts set fifty timers each. */
export const timers = inBatches(10 * 50, async ({ variable, check, nextTask }) => {
  // Leaves the last timer's task, or these would count as nested timers and be delayed.
  await nextTask();
  return overlapping(
    10,
    variable,
    (id) =>
      new Promise((resolve) => {
        let fired = 0;
        const fire = () => {
          check(variable.get(), id);
          if (++fired === 50) resolve(fired);
        };
        for (let index = 0; index < 50; index++) setTimeout(fire, 0);
      }),
  );
});

/** One context both adds the listener and dispatches, so that the proposal's rule and zone.js's give the same value. */
export const events = inBatches(100, ({ variable, check }, id) =>
  variable.run(id, () => {
    const target = new EventTarget();
    let heard = 0;
    const listener = () => {
      check(variable.get(), id);
      heard++;
    };
    target.addEventListener("change", listener);
    for (let index = 0; index < 100; index++) target.dispatchEvent(new Event("change"));
    target.removeEventListener("change", listener);
    return heard;
  }),
);
