// Errors that more than one task has touched, or that follow one that was caught. No answer may name a wrong task.
import { errorOf, reportsOf } from "./scenarios.js";

const sleep = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));

export async function blameSharedErrors(snapshotOf) {
  const variable = new AsyncContext.Variable();
  const taskOf = (subject) => snapshotOf(subject)?.run(() => variable.get()) ?? "no task";
  const tasksOf = async (act, count) => (await reportsOf(act, count)).map(taskOf);
  const raise = (error) => {
    throw error;
  };
  const attempt = (id, fail) => {
    try {
      variable.run(id, fail);
    } catch (error) {
      return error;
    }
  };

  const constant = new Error("constant");
  const shared = variable.run("a", () => sleep().then(() => raise(new Error("shared"))));
  const awaiting = [
    variable.run("a", async () => await shared.catch(String)),
    variable.run("b", async () => await shared),
  ];
  const [sharedReport] = await reportsOf(() => awaiting, 1);

  return {
    "a task that handled a shared failure is blamed": [sharedReport, errorOf(sharedReport)].map(taskOf).includes("a"),
    "one error is thrown by two tasks and by none": await tasksOf(() => {
      for (const id of ["a", "b"]) variable.run(id, () => void setTimeout(raise, 0, constant));
      setTimeout(raise, 0, constant);
    }, 3),
    "an inner run throws": await tasksOf(
      () => variable.run("outer", () => void setTimeout(() => void variable.run("inner", () => null.x))),
      1,
    ),
    "a run in a timer of no task throws": await tasksOf(
      () => setTimeout(() => void variable.run("a", () => null.x)),
      1,
    ),
    "a caught throw is followed by others": await tasksOf(() => {
      for (const fail of [() => null.y, () => raise("text")]) setTimeout(() => (attempt("a", () => null.x), fail()));
    }, 2),
    "a caught error is asked about at once": ["a", "b"].map((id) => taskOf(attempt(id, () => null.x))),
    "two caught errors from one place are asked about later": ["a", "b"]
      .map((id) => attempt(id, () => null.x))
      .map(taskOf),
    "what is no error": [undefined, "text", 1, {}, new Event("error")].map(taskOf),
  };
}

export const SHARED_ERRORS = {
  "a task that handled a shared failure is blamed": false,
  "one error is thrown by two tasks and by none": ["a", "b", "no task"],
  "an inner run throws": ["inner"],
  "a run in a timer of no task throws": ["a"],
  "a caught throw is followed by others": ["no task", "no task"],
  "a caught error is asked about at once": ["a", "b"],
  "two caught errors from one place are asked about later": ["no task", "no task"],
  "what is no error": Array(5).fill("no task"),
};
