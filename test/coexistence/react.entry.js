import { DEFAULT, expectReads, offer, OTHERS, own, sleep, until } from "./harness.js";
import { createElement, Suspense, use, useEffect, useState } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";

function mount(element) {
  const container = document.body.appendChild(document.createElement("div"));
  flushSync(() => createRoot(container).render(element));
  return container;
}

/** Mounts a button that shows a count. `onUpdate` is called while it renders an update, and from that effect. */
function mountCounter({ onClick, onUpdate }) {
  function Counter() {
    const [count, setCount] = useState(0);
    if (count) onUpdate?.("render");
    useEffect(() => void (count && onUpdate?.("effect")), [count]);
    return createElement("button", { onClick: () => onClick(() => setCount(count + 1)) }, count);
  }
  return mount(createElement(Counter)).firstChild;
}

const clickAndWait = async (button) => {
  button.click();
  await until(() => button.textContent == "1");
  await sleep(20);
};

offer({
  "a handler keeps its dispatcher's context across await, and a render from React's scheduler has the default": () =>
    expectReads({ ...own("handler await"), render: DEFAULT, effect: DEFAULT }, (read, id) => {
      async function onClick(increment) {
        read("handler");
        await sleep(id % 3);
        read("await");
        increment();
      }
      return clickAndWait(mountCounter({ onClick, onUpdate: read }));
    }),

  "limit: updates that React batches render in the context of one of them": () =>
    expectReads({ render: OTHERS, effect: OTHERS }, async (read) => {
      const button = mountCounter({ onClick: (increment) => increment(), onUpdate: read });
      await null;
      await clickAndWait(button);
    }),

  "flushSync renders in its caller's context": () =>
    expectReads(own("render effect"), (read) => clickAndWait(mountCounter({ onClick: flushSync, onUpdate: read }))),

  "Suspense resolves, and a snapshot in a prop gives a render its task's context": () =>
    expectReads(own("load render"), async (read, id) => {
      const text = sleep(id % 3).then(() => (read("load"), `text ${id}`));
      function Text({ snapshot }) {
        const value = use(text);
        snapshot.run(read, "render");
        return value;
      }
      const child = createElement(Text, { snapshot: new AsyncContext.Snapshot() });
      const container = mount(createElement(Suspense, { fallback: "loading" }, child));
      await until(() => container.textContent == `text ${id}`);
    }),
});
