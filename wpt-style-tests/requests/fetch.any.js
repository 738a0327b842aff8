// META: title=fetch
// META: global=window,dedicatedworker,dedicatedworker-module,serviceworker
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#stream-underlying-apis
/* global elsewhere, needs, nextTask, propagation_test, read, resource */
"use strict";

propagation_test(async () => {
  const response = await fetch(resource("text.txt"));
  const afterHeaders = read();
  assert_equals(await response.text(), "Some text.\n");
  return [afterHeaders, read()];
}, "Code after awaiting a response, and its body, runs in the context of the await");

propagation_test(
  () =>
    elsewhere(() => fetch(resource("text.txt")))
      .then((response) => response.text())
      .then(read),
  "A reaction runs in the context of then(), not that of fetch()",
);

propagation_test(() => {
  const controller = new AbortController();
  const result = fetch(resource("text.txt"), { signal: controller.signal }).then(() => "not aborted", read);
  elsewhere(() => controller.abort());
  return result;
}, "The handler of an aborted fetch runs in the context of then(), not that of abort()");

// The proposal names the fetch() call here, and leaves piping open. Both calls are in one context, so either reading passes.
propagation_test(async () => {
  const reads = [];
  const sink = elsewhere(() => new WritableStream({ write: () => void reads.push(read()) }));
  await (await fetch(resource("text.txt"))).body.pipeTo(sink);
  return reads;
}, "A sink that a response is piped to is written in the context of the fetch() and the pipe");

/** A stream from elsewhere that pulls only on demand, and adds the context of each pull to `reads`. */
function body(reads) {
  const pull = async (controller) => {
    const count = reads.push(read());
    await nextTask();
    if (count < 3) controller.enqueue(new Uint8Array([49]));
    else controller.close();
  };
  return elsewhere(() => new ReadableStream({ pull }, { highWaterMark: 0 }));
}

const post = (stream) => ({ method: "POST", body: stream, duplex: "half" });

function needsRequestStreams() {
  // An engine without them sends the stream's name as text.
  const { headers } = new Request(location.href, post(new ReadableStream()));
  assert_implements_optional(!headers.has("Content-Type"), "a request body cannot be a stream");
}

const uploads = {
  "its options": (stream) => fetch(resource("text.txt"), post(stream)),
  "a Request": (stream) => fetch(elsewhere(() => new Request(resource("text.txt"), post(stream)))),
};

for (const [where, upload] of Object.entries(uploads)) {
  propagation_test(async () => {
    needsRequestStreams();
    const reads = [];
    const [{ status }] = await Promise.allSettled([upload(body(reads)).then((response) => response.text())]);
    assert_implements_optional(status === "fulfilled" || reads.length, "a stream cannot be sent over HTTP/1.1");
    return reads;
  }, `fetch() pulls a body from ${where} in the context of the call`);
}

for (const method of ["text", "json", "arrayBuffer", "blob", "bytes"]) {
  propagation_test(async () => {
    needs(`Response.prototype.${method}`);
    const reads = [];
    await elsewhere(() => new Response(body(reads)))[method]();
    return reads;
  }, `Response's ${method}() pulls its body in the context of the call`);
}
