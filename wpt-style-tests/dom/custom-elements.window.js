// META: title=Custom elements
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#custom-elements
/* global append, create, elsewhere, later, propagation_test, read, within */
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
