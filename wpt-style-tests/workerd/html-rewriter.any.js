// META: title=workerd: HTMLRewriter
// META: script=../resources/helpers.js

// workerd's own APIs, under the proposal's general rules: https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#general-approach-to-web-api-semantics-with-asynccontext
/* global HTMLRewriter, elsewhere, fulfilledLater, propagation_test, read, readIn, within */
"use strict";

const page = () => new Response("<!doctype html><p>text<!-- comment --></p><p></p>");

propagation_test(async () => {
  const reads = {};
  const handlers = (...names) => Object.fromEntries(names.map((name) => [name, () => void (reads[name] = read())]));
  const rewriter = elsewhere(() =>
    new HTMLRewriter().on("p", handlers("element", "text", "comments")).onDocument(handlers("doctype", "end")),
  );
  const response = rewriter.transform(page());
  await elsewhere(() => response.text());
  assert_equals(Object.keys(reads).length, 5);
  return reads;
}, "Handlers run in the context of transform(), not that of on() or of the reader");

{
  let shared;
  const handlers = {
    async element(element) {
      const before = read();
      await fulfilledLater();
      element.replace(`${before},${read()},`);
    },
  };
  propagation_test(async () => {
    shared ??= elsewhere(() => new HTMLRewriter().on("p", handlers));
    const text = await shared.transform(new Response("<p></p><p></p>")).text();
    return text.split(",").slice(0, -1);
  }, "Overlapping transforms of one rewriter stay apart, also across an await in a handler");
}

propagation_test(
  () =>
    readIn((callback) => {
      const element = (tag) => tag.onEndTag(callback);
      elsewhere(() => new HTMLRewriter().on("p", { element }))
        .transform(page())
        .text();
    }),
  "An onEndTag() handler runs in the context of transform()",
);

promise_test(async () => {
  class Counter {
    #count = 0;
    element(element) {
      element.replace(String(++this.#count));
    }
  }
  const response = within("A", () =>
    new HTMLRewriter().on("p", new Counter()).transform(new Response("<p></p><p></p>")),
  );
  assert_equals(await response.text(), "12");
}, "A handler may be inherited, and gets its object as this");
