/** Seeded programs in which tasks update a root in every way at once. */
import { createElement as h, lazy, startTransition, Suspense, useDeferredValue, useEffect, useState } from "react";
import { sleep } from "../../support/sleep.js";
import { block, click, task, until } from "./stage.js";

/** Gives what each task's component read in its first render and in its effect, as `[task, step, read]`. */
export async function runRandomTasks(stage, seed, count) {
  const pick = (list) => list[(seed = (seed * 48271) % 2147483647) % list.length];
  const reads = [];
  const rendered = new Set();
  const done = new Set();

  function Leaf({ name, cost }) {
    if (!rendered.has(name)) reads.push([name, "render", task.get()]);
    rendered.add(name);
    block(cost);
    useEffect(() => void (reads.push([name, "effect", task.get()]), done.add(name)), []);
  }
  function FromEffect({ children }) {
    const [isShown, setShown] = useState(false);
    useEffect(() => setShown(true), []);
    return isShown && children;
  }
  function Deferred({ children }) {
    const [content, setContent] = useState(null);
    useEffect(() => setContent(children), []);
    return useDeferredValue(content);
  }
  function later(leaf) {
    const delay = pick([0, 5, 20]);
    return h(lazy(() => sleep(delay).then(() => ({ default: () => leaf }))));
  }

  const shapes = [
    (leaf) => leaf,
    (leaf) => h(FromEffect, null, leaf),
    (leaf) => h(Deferred, null, leaf),
    (leaf) => h(Suspense, null, later(leaf)),
  ];
  const updates = [click, startTransition, (fn) => fn(), (fn) => click(() => startTransition(fn))];
  const pauses = [() => {}, () => Promise.resolve(), () => sleep(0), () => sleep(3), () => sleep(10)];

  const names = Array.from({ length: count }, (_, index) => `task ${index}`);
  const fills = await stage.slots(...names);
  for (const [index, name] of names.entries()) {
    const element = pick(shapes)(h(Leaf, { name, cost: pick([0, 0, 6]) }));
    task.run(name, pick(updates), () => fills[index](element));
    const pause = pick(pauses)();
    if (pause) await pause;
  }
  await until(() => done.size == count);
  return reads;
}
