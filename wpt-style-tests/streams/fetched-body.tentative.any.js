// META: title=Piping a fetched body (tentative)
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#stream-underlying-apis
/* global assert_context, elsewhere, read, resource, within */
"use strict";

// The proposal gives this case as an example, and in the same section says that piping has yet to be defined.
promise_test(async () => {
  const reads = [];
  const sink = elsewhere(() => new WritableStream({ write: () => void reads.push(read()) }));
  const { body } = await within("A", () => fetch(resource("text.txt")));
  await within("B", () => body.pipeTo(sink));
  assert_context(reads, "A");
}, "A sink that a fetched body is piped to is written in the context of fetch(), not that of pipeTo()");
