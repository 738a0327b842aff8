/** What the cases share: a variable, a way to mount a tree, and components that note what they read. */
import { createElement as h, Fragment, StrictMode, useEffect, useLayoutEffect, useState } from "react";
import { createRoot } from "react-dom/client";
import { sleep } from "../../support/sleep.js";

export const task = new AsyncContext.Variable({ defaultValue: "default" });

export async function until(isTrue) {
  for (const end = Date.now() + 20_000; !isTrue(); await sleep(1)) {
    if (Date.now() > end) throw new Error(`This did not come true: ${isTrue}`);
  }
}

export function block(milliseconds) {
  for (const end = performance.now() + milliseconds; performance.now() < end;);
}

export class Stage {
  /** What each step has read. StrictMode repeats steps, so equal reads count once. */
  #reads = {};
  #roots = [];
  /** The state setters of the slots, by name. */
  setters = {};

  note(step) {
    this.#reads[step] = [...new Set([...(this.#reads[step] ?? []), task.get()])];
  }

  /** Waits for the steps, and gives their reads. */
  async reads(...steps) {
    await until(() => steps.every((step) => this.#reads[step]));
    return steps.map((step) => this.#reads[step].join(" and "));
  }

  /** Notes "NAME render", "NAME layout", "NAME effect" and "NAME cleanup". */
  probe = (name, props) => h(this.#Probe, { name, key: name, ...props });

  #Probe = ({ name, onRender, onLayout, onEffect }) => {
    this.note(`${name} render`);
    onRender?.();
    useLayoutEffect(() => {
      this.note(`${name} layout`);
      onLayout?.();
    }, []);
    useEffect(() => {
      this.note(`${name} effect`);
      onEffect?.();
      return () => this.note(`${name} cleanup`);
    }, []);
    return null;
  };

  /** What a probe has read in its render, its layout effect and its effect. */
  phases = (name) => this.reads(`${name} render`, `${name} layout`, `${name} effect`);

  #Slot = ({ name }) => {
    const [content, setContent] = useState(null);
    useEffect(() => void (this.setters[name] = setContent), []);
    return content;
  };

  createRoot(container = document.body.appendChild(document.createElement("div"))) {
    const root = createRoot(container);
    this.#roots.push(root);
    return root;
  }

  wrap = (...children) => h(globalThis.IS_STRICT ? StrictMode : Fragment, null, ...children);

  /** Mounts a root with a slot for each name, and gives the functions that fill them. */
  async slots(...names) {
    this.createRoot().render(this.wrap(...names.map((name) => h(this.#Slot, { name }))));
    await until(() => names.every((name) => this.setters[name]));
    return names.map((name) => this.setters[name]);
  }

  close() {
    for (const root of this.#roots) root.unmount();
    document.body.replaceChildren();
  }
}

/** Calls `handler` from a click event, which gives its updates the most urgent lane. */
export function click(handler) {
  const button = document.createElement("button");
  button.onclick = handler;
  button.click();
}
