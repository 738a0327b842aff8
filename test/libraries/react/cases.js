import { useActionState } from "async-context-polyfill/react";
import { assert, config } from "chai";
import React, { createElement as h, lazy, startTransition, Suspense, useEffect, useState } from "react";
import { flushSync } from "react-dom";
import { hydrateRoot } from "react-dom/client";
import { deferred } from "../../support/installed.js";
import { sleep } from "../../support/sleep.js";
import { block, click, task, until } from "./stage.js";

config.truncateThreshold = 0;

const IS_18 = React.version.startsWith("18.");
const all = (value) => [value, value, value];

/** A component that suspends until `show` gives it an element. */
function waiting() {
  const { promise, resolve } = deferred();
  return { element: h(lazy(() => promise)), show: (element) => resolve({ default: () => element }) };
}

/** Elements that take long enough to make a transition yield several times. */
function slow(onRender) {
  const Slow = () => (onRender?.(), block(3), null);
  return Array.from({ length: 8 }, (_, key) => h(Slow, { key }));
}

const cases = {
  async "the first render of each root has the context of its render call"(stage) {
    for (const name of ["A", "B"]) task.run(name, () => stage.createRoot().render(stage.wrap(stage.probe(name))));
    assert.deepEqual([await stage.phases("A"), await stage.phases("B")], [all("A"), all("B")]);
  },

  async "so has a hydration, and a second root in the same container"(stage) {
    const container = document.createElement("div");
    const root = task.run("A", () => hydrateRoot(container, stage.wrap(stage.probe("A"))));
    assert.deepEqual(await stage.phases("A"), all("A"));
    root.unmount();
    task.run("B", () => stage.createRoot(container).render(stage.probe("B")));
    assert.deepEqual(await stage.phases("B"), all("B"));
  },

  async "updates after an await keep their context, and so do the updates of their effects"(stage) {
    const [first, second, third] = await stage.slots("first", "second", "third");
    task.run("A", async () => {
      await sleep(1);
      first(stage.probe("first", { onEffect: () => third(stage.probe("third")) }));
      second(stage.probe("second"));
    });
    for (const name of ["first", "second", "third"]) assert.deepEqual(await stage.phases(name), all("A"));
  },

  async "a transition keeps its context each time that it yields"(stage) {
    const [fill] = await stage.slots("slot");
    task.run("A", startTransition, () => fill([...slow(() => stage.note("slow")), stage.probe("A")]));
    assert.deepEqual([...(await stage.phases("A")), ...(await stage.reads("slow"))], [...all("A"), "A"]);
  },

  async "a transition that another click interrupts starts again in its own context"(stage) {
    const [a, b, c] = await stage.slots("a", "b", "c");
    task.run("A", startTransition, () => a([...slow(() => stage.note("slow")), stage.probe("A")]));
    await stage.reads("slow");
    task.run("B", click, () => (b(stage.probe("B")), c(stage.probe("C"))));
    assert.deepEqual([await stage.phases("A"), await stage.phases("B")], [all("A"), all("B")]);
    assert.deepEqual(await stage.reads("slow"), ["A"]);
  },

  async "a transition that begins during the render of another leaves that one alone"(stage) {
    const [a, b] = await stage.slots("a", "b");
    let once = () => task.run("B", setTimeout, () => startTransition(() => (b(null), b(stage.probe("B")))));
    const onRender = () => (once?.(), (once = undefined));
    task.run("A", startTransition, () => a([...slow(onRender), stage.probe("A")]));
    assert.deepEqual([await stage.phases("A"), await stage.phases("B")], [all("A"), all("B")]);
  },

  async "effects that another click's render flushes early keep their context"(stage) {
    const [a, b] = await stage.slots("a", "b");
    const clickSoon = () => task.run("B", queueMicrotask, () => click(() => b(stage.probe("B"))));
    task.run("A", startTransition, () => a(stage.probe("A", { onLayout: () => (block(6), clickSoon()) })));
    // The render of B would take in any update that the effects of A made.
    const [render, ...effects] = await stage.phases("B");
    assert.match(render, /^default/);
    assert.deepEqual([await stage.phases("A"), effects], [all("A"), ["B", "B"]]);
  },

  async "a clean-up has the context of the update that removes its component"(stage) {
    const [fill] = await stage.slots("slot");
    const Child = () => useEffect(() => () => void (isRemoved && stage.note("cleanup")), []) ?? stage.probe("A");
    let isRemoved = false;
    task.run("A", fill, h("p", null, h(Child)));
    await stage.phases("A");
    isRemoved = true;
    task.run("B", startTransition, () => fill(null));
    assert.deepEqual(await stage.reads("cleanup"), ["B"]);
  },

  async "a deferred value is rendered in the context of its update"(stage) {
    const [fill] = await stage.slots("slot");
    const Deferred = ({ content }) => React.useDeferredValue(content);
    flushSync(() => fill(h(Deferred, { content: null })));
    task.run("A", click, () => fill(h(Deferred, { content: stage.probe("A") })));
    assert.deepEqual(await stage.phases("A"), all("A"));
  },

  async "a Suspense retry has the context of the update that suspended, whoever brings the data"(stage) {
    const [a, b] = await stage.slots("a", "b");
    const { element, show } = waiting();
    task.run("A", a, h(Suspense, { fallback: stage.probe("fallback") }, element));
    await stage.phases("fallback");
    task.run("B", click, () => b(stage.probe("B")));
    await stage.phases("B");
    task.run("C", show, stage.probe("A"));
    assert.deepEqual(await stage.phases("A"), all("A"));
  },

  async "a retry's effects keep their context while another task's boundary still waits"(stage) {
    const [a, b] = await stage.slots("a", "b");
    const boundaries = { A: waiting(), B: waiting() };
    for (const [name, fill] of Object.entries({ A: a, B: b })) {
      task.run(name, fill, h(Suspense, { fallback: stage.probe(`${name} fallback`) }, boundaries[name].element));
      await stage.phases(`${name} fallback`);
    }
    for (const name of ["A", "B"]) {
      boundaries[name].show(stage.probe(name));
      const [render, , effect] = await stage.phases(name);
      assert.equal(effect, name);
      assert.notInclude(render, name == "A" ? "B" : "A");
    }
  },

  async "a suspended transition goes on in its own context after another click"(stage) {
    const [a, b] = await stage.slots("a", "b");
    const { element, show } = waiting();
    task.run("A", startTransition, () => a([stage.probe("before"), h("p", { key: "p" }, element)]));
    await stage.reads("before render");
    task.run("B", click, () => b(stage.probe("B")));
    await stage.phases("B");
    task.run("C", show, stage.probe("A"));
    assert.deepEqual([await stage.phases("before"), await stage.phases("A")], [all("A"), all("A")]);
  },

  async "an update keeps its context when it deletes a component that has another task's transition waiting"(stage) {
    const [outer] = await stage.slots("outer");
    let fillInner;
    function Inner() {
      const [content, fill] = useState(null);
      fillInner = fill;
      return content;
    }
    flushSync(() => outer(h(Inner)));
    task.run("A", startTransition, () => fillInner([stage.probe("A"), h("p", { key: "p" }, waiting().element)]));
    await stage.reads("A render");
    task.run("B", outer, stage.probe("B"));
    assert.deepEqual(await stage.reads("B layout", "B effect"), ["B", "B"]);
  },

  async "work that no task caused reads the default, also right after a click"(stage) {
    const [a, b] = await stage.slots("a", "b");
    task.run("A", click, () => a(stage.probe("A")));
    await Promise.resolve();
    b(stage.probe("none"));
    assert.deepEqual([await stage.phases("A"), await stage.phases("none")], [all("A"), all("default")]);
  },

  async "transitions of two tasks that update one state read the default"(stage) {
    const [fill] = await stage.slots("slot");
    task.run("A", startTransition, () => fill(stage.probe("A")));
    await Promise.resolve();
    task.run("B", startTransition, () => fill(stage.probe("B")));
    assert.deepEqual(await stage.phases("B"), all("default"));
  },

  async "transitions of two tasks that update two states are apart where React renders them apart"(stage) {
    const [a, b] = await stage.slots("a", "b");
    task.run("A", startTransition, () => a(stage.probe("A")));
    await Promise.resolve();
    task.run("B", startTransition, () => b(stage.probe("B")));
    for (const name of ["A", "B"]) assert.deepEqual(await stage.phases(name), all(IS_18 ? "default" : name));
  },

  async "more transitions than React has lanes read no other task's value"(stage) {
    const names = Array.from({ length: 20 }, (_, index) => `task ${index}`);
    const fills = await stage.slots(...names);
    for (const [index, name] of names.entries()) {
      task.run(name, startTransition, () => fills[index](stage.probe(name)));
      await Promise.resolve();
    }
    for (const name of names) for (const read of await stage.phases(name)) assert.oneOf(read, [name, "default"]);
  },

  async "a batch keeps the values that its tasks agree on"(stage) {
    const [a, b] = await stage.slots("a", "b");
    const step = new AsyncContext.Variable({ defaultValue: "no step" });
    let read;
    task.run("A", () => {
      step.run(1, a, stage.probe("one", { onEffect: () => (read = step.get()) }));
      step.run(2, b, stage.probe("two"));
    });
    assert.deepEqual([...(await stage.phases("one")), read], [...all("A"), "no step"]);
  },

  async "flushSync renders in its caller's context, but the effects of its mixed batch read the default"(stage) {
    const [a, b] = await stage.slots("a", "b");
    task.run("A", click, () => a(stage.probe("A")));
    task.run("B", flushSync, () => b(stage.probe("B")));
    assert.deepEqual(await stage.phases("A"), ["B", "default", "default"]);
  },

  async "the effects of an error boundary's fallback have the context of the effect that failed"(stage) {
    class Boundary extends React.Component {
      state = {};
      static getDerivedStateFromError = () => ({ hasFailed: true });
      render = () => (this.state.hasFailed ? stage.probe("fallback") : this.props.children);
    }
    const [fill] = await stage.slots("slot");
    const fail = () => assert.fail("expected by the test");
    task.run("A", startTransition, () => fill(h(Boundary, null, stage.probe("A", { onEffect: fail }))));
    assert.deepEqual(await stage.reads("fallback effect"), ["A"]);
  },
};

for (const [kind, update] of Object.entries({
  "click handlers": click,
  timers: (fn) => fn(),
  transitions: startTransition,
})) {
  cases[`a batch of updates from the ${kind} of two tasks reads the default`] = async (stage) => {
    const [a, b] = await stage.slots("a", "b");
    task.run("A", update, () => a(stage.probe("A")));
    task.run("B", update, () => b(stage.probe("B")));
    assert.deepEqual([await stage.phases("A"), await stage.phases("B")], [all("default"), all("default")]);
  };
}

const only18 = {
  "useActionState says that it needs React 19"() {
    assert.throws(useActionState, /needs React 19, and this is React 18/);
  },
};

const only19 = {
  async "each queued action runs in the context that dispatched it, with React's state and payload"(stage) {
    const [fill] = await stage.slots("slot");
    const gate = deferred();
    const dispatchers = new Set();
    let shown;
    function Form() {
      const [state, dispatch, isPending] = useActionState(async (list, item) => {
        await gate.promise;
        return [...list, `${item} in ${task.get()}`];
      }, []);
      useEffect(() => void (dispatchers.add(dispatch), (shown = { state, isPending })));
    }
    flushSync(() => fill(h(Form)));
    const [dispatch] = dispatchers;
    for (const name of ["A", "B"]) task.run(name, startTransition, () => dispatch(name));
    startTransition(() => dispatch("none"));
    await until(() => shown.isPending);
    gate.resolve();
    await until(() => !shown.isPending);
    assert.deepEqual(shown.state, ["A in A", "B in B", "none in default"]);
    assert.equal(dispatchers.size, 1, "dispatch keeps its identity");
  },

  async "a form passes its data to the action"(stage) {
    const [fill] = await stage.slots("slot");
    function Form() {
      const [state, action] = useActionState((_, data) => `${data.get("item")} in ${task.get()}`, "");
      return h("form", { action }, h("input", { name: "item", defaultValue: "tea" }), h("output", null, state));
    }
    flushSync(() => fill(h(Form)));
    task.run("A", () => document.forms[0].requestSubmit());
    await until(() => document.querySelector("output").textContent);
    assert.equal(document.querySelector("output").textContent, "tea in A");
  },

  async "async transitions that React joins read the default"(stage) {
    const [a, b] = await stage.slots("a", "b");
    const gate = deferred();
    task.run("A", startTransition, () => (a(stage.probe("A")), gate.promise));
    await sleep(5);
    task.run("B", startTransition, () => b(stage.probe("B")));
    gate.resolve();
    assert.deepEqual(await stage.reads("A effect", "B effect", "B render"), all("default"));
  },

  async "useTransition in another click leaves a waiting transition its context"(stage) {
    const [a, b, c] = await stage.slots("a", "b", "c");
    let start;
    flushSync(() => c(h(() => void ([, start] = React.useTransition()))));
    task.run("A", startTransition, () => a([...slow(() => stage.note("slow")), stage.probe("A")]));
    await stage.reads("slow");
    task.run("B", click, () => (b(stage.probe("urgent")), start(() => b(stage.probe("B")))));
    assert.deepEqual([await stage.phases("A"), await stage.phases("B")], [all("A"), all("B")]);
  },

  async "effects that Activity runs again have the context of the update that shows them"(stage) {
    const [fill] = await stage.slots("slot");
    let setMode, read;
    const child = stage.probe("child", { onEffect: () => (read = task.get()) });
    function Tab() {
      const [mode, set] = useState("visible");
      setMode = set;
      return h(React.Activity, { mode }, child);
    }
    task.run("A", fill, h(Tab));
    await stage.phases("child");
    task.run("B", flushSync, () => setMode("hidden"));
    read = undefined;
    task.run("C", setMode, "visible");
    await until(() => read);
    assert.equal(read, "C");
  },
};

export default { ...cases, ...(IS_18 ? only18 : only19) };
