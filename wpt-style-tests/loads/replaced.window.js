// META: title=Loads that another context replaces
// META: script=../resources/helpers.js
// META: timeout=long

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global EMPTY, append, create, nextTask, readOn, resource, within */
"use strict";

const slow = (file) => resource(file, "trickle(d0.5)");

/** `start` runs in A and returns an element; `replace` then runs in B. The event is B's, so it must not read A. */
function replacement_test(start, replace, name) {
  promise_test(async (t) => {
    const element = within("A", () => start(t));
    await nextTask();
    const reads = readOn(element, "load");
    within("B", () => replace(element, t));
    assert_in_array((await reads).load, ["B", EMPTY]);
  }, `A load does not run in the context of one that it replaced ${name}`);
}

const image = (t) => append(t, "img", { src: slow("image.svg") });
const frame = (t) => append(t, "iframe", { src: slow("page.html") });

replacement_test(image, (element) => element.setAttributeNS(null, "src", resource("image.svg")), "by setAttributeNS()");

replacement_test(image, (element) => (element.attributes.src.value = resource("image.svg")), "through an Attr");

replacement_test(image, (element) => element.setAttribute("crossorigin", "anonymous"), "by a change of crossorigin");

replacement_test(
  (t) => {
    const picture = append(t, "picture");
    picture.append(create(t, "source"));
    return Object.assign(picture.appendChild(new Image()), { src: slow("image.svg") });
  },
  (element) => (element.previousSibling.srcset = resource("image.svg")),
  "through a source of its picture",
);

replacement_test(
  image,
  (element, t) => append(t, "picture").append(create(t, "source", { srcset: resource("image.svg") }), element),
  "by a move into a picture",
);

replacement_test(frame, (element) => element.contentWindow.location.replace(resource("page.html")), "through location");

replacement_test(
  (t) => append(t, "frame", { src: slow("page.html") }),
  (element) => element.contentWindow.location.replace(resource("page.html")),
  "through the location of a frame element",
);

replacement_test(frame, (element, t) => append(t, "div").append(element), "by a move of its frame");

replacement_test(
  (t) => append(t, "div").appendChild(create(t, "iframe", { src: slow("page.html") })),
  (element) => document.body.append(element.parentNode),
  "by a move of an ancestor",
);

function frameInShadowTree(t) {
  const root = append(t, "div").attachShadow({ mode: "open" });
  return root.appendChild(create(t, "iframe", { src: slow("page.html") }));
}

replacement_test(frameInShadowTree, (element) => element.parentNode.append(element), "by a move within a shadow tree");

replacement_test(
  frameInShadowTree,
  (element) => document.body.append(element.parentNode.host),
  "by a move of a shadow host",
);

promise_test(async (t) => {
  const script = within("A", () => create(t, "script", { src: resource("script.js") }));
  within("B", () => document.body.append(script));
  assert_in_array((await readOn(script, "load")).load, ["B", EMPTY]);
}, "A script does not load in the context that set its src, when another inserts it");

promise_test(async (t) => {
  const script = within("A", () => append(t, "script", { src: resource("script.js") }));
  within("B", () => (script.src = resource("script.js")));
  assert_in_array((await readOn(script, "load")).load, ["A", EMPTY]);
}, "A script that has started does not load in the context of a later src");

promise_test(async (t) => {
  const element = append(t, "template").content.appendChild(new Image());
  within("A", () => (element.src = resource("image.svg")));
  await nextTask();
  within("B", () => append(t, "div").append(element));
  assert_in_array((await readOn(element, "load")).load, ["B", EMPTY]);
}, "An image of a template does not load in the context that set its src, when another adopts it");

promise_test(async (t) => {
  const element = append(t, "iframe", { src: resource("page.html") });
  await readOn(element, "load");
  await nextTask();
  within("A", () => (element.src += "#fragment"));
  while (!element.contentWindow.location.hash) await nextTask();
  element.contentWindow.location.reload();
  assert_equals((await readOn(element, "load")).load, EMPTY);
}, "A frame does not reload in the context that sent it to a fragment");

// WebKit fires the page's pending load events as soon as any document is complete, which an empty frame's is at once.
promise_test(async (t) => {
  const url = resource("image.svg");
  await readOn(append(t, "img", { src: url }), "load");
  const elements = [append(t, "img"), append(t, "style")];
  const reads = elements.map((element) => readOn(element, "load"));
  elements[0].setAttribute("src", url);
  elements[1].append("@import 'data:text/css,';");
  await null;
  within("B", () => append(t, "iframe"));
  for (const { load } of await Promise.all(reads)) assert_equals(load, EMPTY);
}, "A load does not run in the context of an unrelated call that makes the engine fire its event");

promise_test(async (t) => {
  const outer = create(t, "iframe", { srcdoc: `<iframe src="${slow("page.html")}"></iframe>` });
  const reads = readOn(outer, "load");
  document.body.append(outer);
  while (!outer.contentDocument.querySelector("iframe") || outer.contentDocument.readyState == "loading")
    await nextTask();
  within("B", () => outer.contentDocument.querySelector("iframe").remove());
  assert_equals((await reads).load, EMPTY);
}, "A frame does not load in the context that removed the last thing that it waited for");

promise_test(async (t) => {
  const link = within("A", () => append(t, "link", { rel: "stylesheet", href: slow("style.css") }));
  const reads = readOn(link, "load");
  await nextTask();
  within("B", () => (link.rel = "stylesheet"));
  assert_in_array((await reads).load, ["A", EMPTY]);
}, "A link does not load in the context of an assignment that changed nothing");
