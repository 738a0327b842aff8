// META: title=Listeners and on… properties of elements
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#synchronous-event-dispatches
/* global append, create, elsewhere, propagation_test, read, readIn, readOn, readOnHandler, resource, within */
"use strict";

const synchronous = {
  "click()": ["button", {}, "click", (button) => button.click()],
  "click() on a checkbox": ["input", { type: "checkbox" }, "change", (input) => input.click()],
  "reset()": ["form", {}, "reset", (form) => form.reset()],
  "checkValidity()": ["input", { required: true }, "invalid", (input) => input.checkValidity()],
};

for (const [call, [tag, properties, type, cause]] of Object.entries(synchronous)) {
  propagation_test((t) => {
    const element = elsewhere(() => append(t, tag, properties));
    const reads = [readOn(element, type), readOnHandler(element, type), readOn(window, type)];
    if (type === "invalid") reads.pop(); // It does not bubble.
    cause(element);
    return Promise.all(reads);
  }, `${call} runs listeners and on${type} in the caller's context`);
}

propagation_test((t) => {
  const button = append(t, "button");
  elsewhere(() => button.setAttribute("onclick", "this.value = read()"));
  button.click();
  return button.value;
}, "A handler in a content attribute runs in the dispatcher's context");

test((t) => {
  const parent = append(t, "div");
  const child = parent.appendChild(document.createElement("span"));
  const log = [];
  const listener = (event) => log.push(`${event.eventPhase} ${read()}`);
  for (const capture of [true, false]) elsewhere(() => parent.addEventListener("click", listener, { capture }));
  within("A", () => child.click());
  parent.removeEventListener("click", listener, true);
  within("B", () => child.click());
  assert_array_equals(log, ["1 A", "3 A", "3 B"]);
}, "One function is a capturing and a bubbling listener, and each is removed by itself");

test((t) => {
  const button = append(t, "button");
  const receivers = [];
  function record() {
    receivers.push(this);
  }
  const object = {};
  within("A", () => [record, object].forEach((listener) => button.addEventListener("click", listener)));
  object.handleEvent = record;
  button.click();
  assert_array_equals(receivers, [button, object]);
}, "A function gets the current target as this, an object itself, and handleEvent is looked up at the dispatch");

test((t) => {
  const button = append(t, "button");
  const log = [];
  const handler = () => (log.push("handler"), false);
  within("A", () => {
    button.onclick = t.unreached_func("a replaced handler");
    button.addEventListener("click", () => log.push("listener"));
  });
  within("B", () => (button.onclick = handler));
  assert_equals(button.onclick, handler);
  assert_false(button.dispatchEvent(new Event("click", { cancelable: true })), "returning false cancels");
  button.onclick = null;
  assert_equals(button.onclick, null);
  button.click();
  assert_array_equals(log, ["handler", "listener", "listener"]);
}, "An on… property gives back its function, keeps its place when replaced, and can cancel and be cleared");

promise_test(async (t) => {
  const image = create(t, "img");
  const log = [];
  const [kept, removed, aborted, once] = ["kept", "removed", "aborted", "once"].map((name) => () => log.push(name));
  const controller = new AbortController();
  for (const name of ["A", "B"]) {
    within(name, () => {
      image.addEventListener("load", kept);
      image.addEventListener("load", removed);
      image.addEventListener("load", aborted, { signal: controller.signal });
      image.addEventListener("load", once, { once: true });
    });
  }
  image.removeEventListener("load", removed);
  controller.abort();
  for (const name of ["C", "D"]) {
    within(name, () => (image.src = resource("image.svg")));
    await readOn(image, "load");
  }
  assert_array_equals(log, ["kept", "once", "kept"]);
}, "Identity, removal, signal and once hold for an event that carries a task's context");

propagation_test((t) => {
  const image = create(t, "img", { src: resource("image.svg") });
  return readIn((handleEvent) => elsewhere(() => image.addEventListener("load", { handleEvent })));
}, "A handleEvent object runs in the context that an event carries");
