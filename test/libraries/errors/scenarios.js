// Ways for a task to fail. Each is run by two tasks and by code in no task, all at once.
const sleep = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));

const raise = (id) => {
  throw new Error(id);
};
/** The engine makes this error. Its message differs among engines, but each has the name of the property. */
const stumble = (id) => ({ a: () => null.task_a, b: () => null.task_b, none: () => null.task_none })[id.slice(5)]();
const deep = (depth, fail) => (depth ? [deep(depth - 1, fail)] : fail());

/** The ways that `/errors` reaches in each engine, with no build. */
export const ANYWHERE = {
  "a microtask throws": (id) => queueMicrotask(() => stumble(id)),
  "a handler throws": (id) => void sleep().then(() => raise(id)),
  "a handler throws an error of the engine's": (id) => void sleep().then(() => stumble(id)),
  "a rejection passes through a chain": (id) =>
    void sleep()
      .then(() => Promise.reject(id))
      .then(String)
      .finally(String),
  "a rejected promise is dropped": (id) => void Promise.reject(new Error(id)),
  "a rejection with a string is dropped": (id) => void Promise.reject(id),
  "Promise.all is dropped": (id) => void Promise.all([(async () => stumble(await id))()]),
  "the async function of the run throws": async (id) => raise((await sleep(), id)),
  "the async function of the run meets an error of the engine's": async (id) => stumble((await sleep(), id)),
  "a timer's async function throws": (id) => void setTimeout(async () => stumble(await id)),
  "reportError is called": (id) => reportError(new Error(id)),
  "reportError is given a string": (id) => reportError(id),
};

/** workerd has no such API, or, for a timer, dispatches no event. */
export const IN_PAGES = {
  "a timer throws": (id) => void setTimeout(raise, 0, id),
  "a timer throws an error of the engine's": (id) => void setTimeout(stumble, 0, id),
  "a timer throws one from deep down": (id) => void setTimeout(() => deep(200, () => stumble(id))),
  "a timer throws a string": (id) =>
    void setTimeout(() => {
      throw id;
    }),
  "a listener throws": (id) => {
    const target = new EventTarget();
    target.addEventListener("go", () => stumble(id));
    target.dispatchEvent(new Event("go"));
  },
  "a request's handler throws": (id) => {
    const request = new XMLHttpRequest();
    request.open("GET", "/");
    request.onload = () => stumble(id);
    request.send();
  },
  "an animation frame throws": (id) => void requestAnimationFrame(() => stumble(id)),
};

/** These need a sight of the error at an `await`, which the default mode and compiled code give. */
export const AT_AN_AWAIT = {
  "a dropped async function awaits one that fails": (id) => {
    const inner = async () => stumble((await sleep(), id));
    (async () => await inner())();
  },
};

/** These need a sight of the error where it is made, which only V8 gives, or the plugin's option `errors`. */
export const WHERE_MADE = {
  "a dropped async function throws": (id) => void (async () => raise((await sleep(), id)))(),
  "a dropped async function throws an error of its own class": (id) => {
    class Refusal extends TypeError {}
    (async () => {
      throw new Refusal(await id);
    })();
  },
};

/** These need the plugin's option `errors`. */
export const COMPILED_ONLY = {
  "a dropped async function meets an error of the engine's": (id) => void (async () => stumble((await sleep(), id)))(),
  "a dropped async function with no await meets one": (id) => void (async () => void stumble(id))(),
};

const TASKS = ["task_a", "task_b", "task_none"];
export const RIGHT = ["task_a", "task_b", "no task"];
export const UNKNOWN = ["no task", "no task", "no task"];

/** Gives the events that the host dispatches while `act` runs and a little after. */
export async function reportsOf(act, count) {
  const reports = [];
  const note = (event) => {
    event.preventDefault();
    reports.push(event);
  };
  for (const type of ["error", "unhandledrejection"]) addEventListener(type, note);
  act();
  for (let tries = 0; reports.length < count && tries < 400; tries++) await sleep(5);
  for (const type of ["error", "unhandledrejection"]) removeEventListener(type, note);
  return reports;
}

export const errorOf = (report) => ("reason" in report ? report.reason : report.error);

/** Gives the task that `snapshotOf` names for each of the three failures of each scenario. */
export async function blameAll(scenarios, snapshotOf) {
  const variable = new AsyncContext.Variable();
  const taskOf = (subject) => snapshotOf(subject)?.run(() => variable.get()) ?? "no task";
  const results = {};
  for (const [name, fail] of Object.entries(scenarios)) {
    const reports = await reportsOf(() => {
      variable.run(TASKS[0], fail, TASKS[0]);
      variable.run(TASKS[1], fail, TASKS[1]);
      fail(TASKS[2]);
    }, TASKS.length);
    results[name] = TASKS.map((id) => {
      const report = reports.find((event) => String(errorOf(event)).includes(id));
      if (!report) return "not reported";
      const isDisputed = typeof errorOf(report) == "object" && taskOf(errorOf(report)) != taskOf(report);
      return isDisputed ? "the error and its event differ" : taskOf(report);
    });
  }
  return results;
}

export const each = (scenarios, result) => Object.fromEntries(Object.keys(scenarios).map((name) => [name, result]));
