// META: title=Image loads
// META: script=../resources/helpers.js
// META: script=../resources/loads.js

// https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#483-484---images-and-the-img-element
/* global append, create, elsewhere, load_tests, propagation_test, readIn, readOn, resource */
"use strict";

const url = () => resource("image.svg");

// An image starts to load before it is inserted.
load_tests({ tag: "img", url, skip: ["insertion"] });
load_tests({ tag: "img", attribute: "srcset", label: "img srcset", url, skip: ["insertion", "markup"] });

propagation_test(
  () => readOn(Object.assign(new Image(), { src: url() }), "load"),
  "An image outside the document loads in the context of the src setter",
);

propagation_test(
  (t) => readOn(create(t, "img", { src: resource("missing") }), "error"),
  "error runs in the context of the src setter",
);

propagation_test((t) => {
  const image = create(t, "img", { src: url() });
  elsewhere(() => document.body.append(image));
  return readOn(image, "load");
}, "Inserting an image that is already loading does not change its context");

propagation_test((t) => {
  const image = create(t, "img", { src: url() });
  elsewhere(() => image.setAttribute("alt", "text"));
  return readOn(image, "load");
}, "Setting an attribute that starts no load does not change the context");

propagation_test((t) => {
  const image = elsewhere(() => create(t, "img", { src: url() }));
  image.src = url();
  return readOn(image, "load");
}, "A new src that replaces a pending one brings its own context");

propagation_test(async (t) => {
  const image = elsewhere(() => create(t, "img", { src: url() }));
  await readOn(image, "load");
  image.src = url();
  return readOn(image, "load");
}, "An image that loads again takes the context of the new src");

propagation_test((t) => {
  const parent = append(t, "div");
  const reads = readIn((listener) => elsewhere(() => parent.addEventListener("load", listener, true)));
  parent.innerHTML = `<img src="${url()}">`;
  return reads;
}, "A capturing listener on an ancestor runs in the image's context");

propagation_test(async (t) => {
  const parent = append(t, "div");
  parent.innerHTML = `<img src="${url()}" onload="this.alt = read()">`;
  await readOn(parent.firstChild, "load");
  return parent.firstChild.alt;
}, "An onload attribute in the markup runs in the context of innerHTML");

propagation_test((t) => {
  const root = append(t, "div").attachShadow({ mode: "closed" });
  root.innerHTML = `<img src="${url()}">`;
  return readOn(root.firstChild, "load");
}, "An image in a shadow root loads in the context of innerHTML");

propagation_test((t) => {
  const image = elsewhere(() => create(t, "img", { src: url() }));
  const reads = readOn(image, "load");
  image.dispatchEvent(new Event("load"));
  return reads;
}, "A load event from dispatchEvent() runs in the dispatcher's context while the image is loading");

propagation_test(
  (t) => readOn(append(t, "input", { type: "image", src: url() }), "load"),
  "An image button loads in the context that set it up",
);

propagation_test(async (t) => {
  const image = elsewhere(() => append(t, "img", { src: url() }));
  await readOn(image, "load");
  image.crossOrigin = "anonymous";
  return readOn(image, "load");
}, "A load that the crossOrigin setter starts ends in the context of that call");

propagation_test((t) => {
  const image = append(t, "picture").appendChild(new Image());
  image.src = url();
  return readOn(image, "load");
}, "An image in a picture loads in the context of the src setter");

const template = () =>
  elsewhere(() => Object.assign(document.createElement("template"), { innerHTML: `<img src="${url()}">` }));

propagation_test(
  () => readOn(document.importNode(template().content, true).firstChild, "load"),
  "An image of a template loads in the context of importNode()",
);

propagation_test((t) => {
  const copy = elsewhere(() => template().content.cloneNode(true));
  const parent = append(t, "div");
  parent.append(copy);
  return readOn(parent.firstChild, "load");
}, "A copy of a template's image loads in the context that inserts it");

propagation_test((t) => {
  const parsed = elsewhere(() => new DOMParser().parseFromString(`<img src="${url()}">`, "text/html"));
  return readOn(append(t, "div").appendChild(parsed.images[0]), "load");
}, "An image of another document loads in the context that adopts it by insertion");
