// META: title=Custom elements
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#custom-elements
/* global EMPTY, append, create, elsewhere, later, needs, nextTask, propagation_test, read, within */
"use strict";

let count = 0;
const newName = () => `context-reporter-${count++}`;

/** Defines an element that records the context of its constructor and callbacks in `reads`. */
function define(name, reads) {
  class Reporter extends HTMLElement {
    static observedAttributes = ["title"];
    constructor() {
      super();
      reads.constructed = read();
    }
  }
  for (const reaction of ["connected", "disconnected", "adopted", "attributeChanged"]) {
    Reporter.prototype[`${reaction}Callback`] = () => (reads[reaction] = read());
  }
  customElements.define(name, Reporter);
}

test((t) => {
  const [name, reads] = [newName(), {}];
  elsewhere(() => define(name, reads));
  const element = within("constructed", () => create(t, name));
  within("attributeChanged", () => (element.title = "changed"));
  within("connected", () => document.body.append(element));
  within("disconnected", () => element.remove());
  within("adopted", () => new Document().adoptNode(element));
  assert_equals(Object.keys(reads).length, 5);
  for (const [reaction, context] of Object.entries(reads)) assert_equals(context, reaction);
}, "Each callback runs in the context of the call that caused it, not that of define()");

propagation_test((t) => {
  const [name, reads] = [newName(), {}];
  elsewhere(() => define(name, reads));
  append(t, "div").innerHTML = `<${name} title="text"></${name}>`;
  return { ...reads };
}, "An element from markup is built in the context of innerHTML");

propagation_test((t) => {
  const [name, reads] = [newName(), {}];
  elsewhere(() => append(t, name, { title: "text" }));
  define(name, reads);
  return { ...reads };
}, "An element that is upgraded runs its callbacks in the context of define()");

propagation_test(() => {
  const name = newName();
  later(() => define(name, {}));
  return customElements.whenDefined(name).then(read);
}, "A reaction to whenDefined() runs in the context of then(), not that of define()");

/** Defines an element whose resets and changes of style go into `reads`, and returns a function that makes a form with one. */
function defineField(t, reads) {
  const name = newName();
  class Field extends HTMLElement {
    static formAssociated = true;
    static observedAttributes = ["style"];
    formResetCallback() {
      reads.push(read());
    }
    attributeChangedCallback() {
      reads.push(read());
    }
  }
  customElements.define(name, Field);
  return () => append(t, "form", { innerHTML: `<${name}></${name}><button type="reset"></button>` });
}

// click() leaves these reactions to one microtask, the backup element queue.
promise_test(async (t) => {
  const reads = [];
  const newForm = defineField(t, reads);
  const [first, second] = [newForm(), newForm()];
  first.addEventListener("reset", (event) => event.preventDefault(), { once: true });
  elsewhere(() => first.lastChild.click());
  within("A", () => first.lastChild.click());
  within("B", () => second.lastChild.click());
  within("C", () => newForm().reset());
  await nextTask();
  assert_array_equals(reads.sort(), ["A", "B", "C"]);
}, "formResetCallback runs in the context of the call that reset the form, also when it is queued");

promise_test(async (t) => {
  needs("HTMLElement.prototype.attributeStyleMap");
  const reads = [];
  const newForm = defineField(t, reads);
  for (const name of ["A", "B"]) within(name, () => newForm().firstChild.attributeStyleMap.set("color", "red"));
  await nextTask();
  assert_in_array(reads[0], ["A", EMPTY]);
  assert_in_array(reads[1], ["B", EMPTY]);
}, "A queued attributeChangedCallback does not run in the context of an earlier one");
