// What the page and the worker have in common.

export const OPERATIONS = ["A", "B", "C", "D", "E"];

/** Two places to keep "the current operation", with the same methods. `explain` is that of the debug entry. */
export function createStores(explain) {
  let current;
  const plainGlobal = {
    run(value, fn) {
      current = value;
      return fn();
    },
    get: () => current,
    explain: () =>
      `The global is "${current}". It holds whatever was written last, and keeps no record of who wrote it.`,
  };
  const variable = new AsyncContext.Variable({ name: "current" });
  variable.explain = () => `${explain(variable)}`;
  return new Map([
    ["context", variable],
    ["global", plainGlobal],
  ]);
}

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Returns a function that ends a step: it reads the store, and reports the value with the step's times since `origin`. */
export function recorder(store, origin, report) {
  let start = Date.now() - origin;
  return (name) => {
    const step = { name, value: store.get(), explanation: store.explain(), start, end: Date.now() - origin };
    start = step.end;
    report(step);
    return step;
  };
}
