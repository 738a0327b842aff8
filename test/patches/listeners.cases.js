import { install } from "async-context-polyfill/install";
import { assert } from "chai";
import { installed } from "../support/installed.js";

const registration = (body) => installed({ listeners: "registration" }, body);

/** "load" listeners are wrapped in either mode. */
const fire = (target) => target.dispatchEvent(new Event("load"));

const beforeInstall = (listeners) => async () => {
  const target = new EventTarget();
  const calls = [];
  const removed = () => calls.push("removed");
  const repeated = () => calls.push("repeated");
  target.addEventListener("load", removed);
  target.addEventListener("load", repeated);
  await installed({ listeners }, () => {
    target.removeEventListener("load", removed);
    target.addEventListener("load", repeated);
    fire(target);
    target.removeEventListener("load", repeated);
    fire(target);
  })();
  assert.deepEqual(calls, ["repeated"]);
};

const afterUninstall = (listeners) => () => {
  const target = new EventTarget();
  const [early, late] = [new AbortController(), new AbortController()];
  const calls = [];
  const listen = (name, options) => {
    const listener = () => calls.push(name);
    target.addEventListener("load", listener, options);
    return listener;
  };
  const handler = () => {};
  const { uninstall } = install({ backing: "patched", listeners });
  listen("spent", { once: true });
  fire(target);
  const removed = listen("removed after");
  target.removeEventListener("load", listen("removed before"));
  listen("kept");
  listen("once", { once: true });
  listen("aborted before", { signal: early.signal });
  listen("aborted after", { signal: late.signal });
  late.signal.onabort = handler;
  early.abort();
  uninstall();

  assert.equal(late.signal.onabort, handler);
  target.removeEventListener("load", removed);
  late.abort();
  fire(target);
  fire(target);
  assert.deepEqual(calls, ["spent", "kept", "once", "kept"]);
};

function recorder(variable) {
  const reads = [];
  const target = new EventTarget();
  const listener = () => reads.push(variable.get());
  return {
    reads,
    add: (value, options) => variable.run(value, () => target.addEventListener("load", listener, options)),
    remove: (options) => target.removeEventListener("load", listener, options),
    fire: () => variable.run("dispatcher", fire, target),
  };
}

export default {
  "a listener from before the install can be removed, and is not added twice": beforeInstall("dispatch"),

  "by registration, a listener from before the install can be removed, and is not added twice":
    beforeInstall("registration"),

  "after uninstall, each listener is as it was added, and can be removed": afterUninstall("dispatch"),

  "by registration, after uninstall each listener is as it was added": afterUninstall("registration"),

  "by registration, a listener runs in the context that first added it": registration((variable) => {
    const { reads, add, remove, fire } = recorder(variable);
    add("first");
    add("duplicate");
    fire();
    remove();
    fire();
    add("again");
    fire();
    assert.deepEqual(reads, ["first", "again"]);
  }),

  "by registration, capture is a registration of its own": registration((variable) => {
    const { reads, add, remove, fire } = recorder(variable);
    add("capture", true);
    add("bubble");
    fire();
    remove({ capture: true });
    fire();
    assert.deepEqual(reads, ["capture", "bubble", "bubble"]);
  }),

  "by registration, a listener that once or a signal removed takes its next context": registration((variable) => {
    const { reads, add, fire } = recorder(variable);
    const controller = new AbortController();
    add("once", { once: true });
    fire();
    add("aborted before", { signal: AbortSignal.abort() });
    add("signal", { signal: controller.signal });
    fire();
    controller.abort();
    fire();
    add("last");
    fire();
    assert.deepEqual(reads, ["once", "signal", "last"]);
  }),

  "by registration, one listener on two targets keeps two contexts": registration((variable) => {
    const reads = [];
    const listener = {
      handleEvent() {
        reads.push([variable.get(), this === listener]);
      },
    };
    const targets = ["a", "b"].map((value) => {
      const target = new EventTarget();
      variable.run(value, () => target.addEventListener("load", listener));
      return target;
    });
    targets.forEach(fire);
    assert.deepEqual(reads, [
      ["a", true],
      ["b", true],
    ]);
  }),

  "by registration, a handler property runs in the context that set it": registration((variable) => {
    const controller = new AbortController();
    let read;
    const handler = () => (read = variable.get());
    variable.run("setter", () => (controller.signal.onabort = handler));
    assert.equal(controller.signal.onabort, handler);
    variable.run("aborter", () => controller.abort());
    assert.equal(read, "setter");
  }),
};
