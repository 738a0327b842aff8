// META: title=Async generators
// META: script=../resources/helpers.js

// https://tc39.es/proposal-async-context/#sec-asyncgeneratorstart
/* global assert_context, elsewhere, fulfilledLater, propagation_test, read, within */
"use strict";

/** Yields the contexts before and after an await, also from its catch and finally blocks. */
async function* reporter() {
  try {
    yield [read(), await fulfilledLater(read()), read()];
    yield [read(), await read(), read()];
  } catch {
    yield [read(), await read(), read()];
  } finally {
    yield [read(), await read(), read()];
  }
}

const resume = (generator, method = "next") => elsewhere(() => generator[method]()).then(({ value }) => value);

propagation_test(async () => {
  const reads = [];
  for await (const value of reporter()) reads.push(value, read());
  return reads;
}, "A generator that is consumed where it was created runs in that context");

propagation_test(
  () => resume(reporter()),
  "AsyncGeneratorStart: the body starts in the context of the call that created it",
);

for (const method of ["next", "throw", "return"]) {
  propagation_test(async () => {
    const generator = reporter();
    await generator.next();
    return resume(generator, method);
  }, `After a yield, ${method}() resumes the body in the context that created it`);
}

propagation_test(() => {
  const generator = reporter();
  return Promise.all([resume(generator), resume(generator), resume(generator)]);
}, "Requests that queue up are all served in the context that created the generator");

propagation_test(() => {
  async function* yieldsThenable() {
    yield { then: (resolve) => resolve(read()) };
  }
  return resume(yieldsThenable());
}, "A yielded thenable is called in the generator's context");

promise_test(async () => {
  async function* outer(inner) {
    yield* inner;
    yield read();
  }
  const generator = within("outer", () => outer(within("inner", reporter)));
  for (const expected of ["inner", "inner", "inner", "outer"]) assert_context(await resume(generator), expected);
}, "A generator that another delegates to keeps its own context");

propagation_test(async () => {
  const reads = [];
  for await (const value of elsewhere(reporter)) reads.push(value && read());
  return [reads, read()];
}, "A loop over a generator from another context keeps its own");

propagation_test(() => {
  const generator = elsewhere(reporter);
  return Promise.all([generator.next().then(read), read(), generator.return().then(read), read()]);
}, "AsyncGeneratorResume: the caller and its reactions keep their own context");
