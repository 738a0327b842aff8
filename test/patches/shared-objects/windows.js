/** Tasks wait for promises of another window, and other tasks resolve them. The page never asks for that window. */
import { attach } from "./dom.js";

const announce = (globalThis.announce = []);

const promisesOf = (insert) => async (stage) => {
  const holder = attach("", stage);
  const announced = new Promise((resolve) => announce.push((window) => resolve([window])));
  const element = insert(holder, `/announces.html#${announce.length - 1}`);
  await new Promise((resolve) => (element.onload = resolve));
  const [window] = await announced;

  const pending = [];
  const gate = () => new window.Promise((resolve) => pending.push(resolve));
  async function wait(task) {
    await gate();
    stage.check("await", [task]);
  }
  return {
    "await, and resolve later": (task) => (wait(task), setTimeout(pending.at(-1), 5)),
    await: wait,
    "call then": (task) => gate().then(() => stage.check("then", [task])),
    resolve: () => pending.splice(0).forEach((resolve) => resolve()),
  };
};

const create = (tag, properties) => Object.assign(document.createElement(tag), properties);

export default {
  object: promisesOf((holder, data) => holder.appendChild(create("object", { type: "text/html", data }))),
  shadowFrame: promisesOf((holder, src) =>
    holder.attachShadow({ mode: "closed" }).appendChild(create("iframe", { src })),
  ),
};
