// META: title=Generators
// META: script=../resources/helpers.js

// https://tc39.es/proposal-async-context/#sec-generatorstart
/* global elsewhere, nextTask, propagation_test, read, within */
"use strict";

/** Yields its context, also from its catch and finally blocks. */
function* reporter() {
  try {
    yield read();
    yield read();
  } catch {
    yield read();
  } finally {
    yield read();
  }
}

const resume = (generator, method = "next") => elsewhere(() => generator[method]().value);

/** A generator that waits at its first yield. */
function started() {
  const generator = reporter();
  generator.next();
  return generator;
}

propagation_test(() => [...reporter()], "A generator that is resumed where it was created runs in that context");

propagation_test(
  () => resume(reporter()),
  "GeneratorStart: the body starts in the context of the call that created it",
);

propagation_test(() => resume(started()), "After a yield, next() resumes the body in the context that created it");

propagation_test(
  () => resume(started(), "throw"),
  "After a yield, throw() resumes the body in the context that created it",
);

propagation_test(
  () => resume(started(), "return"),
  "After a yield, return() resumes the body in the context that created it",
);

promise_test(async () => {
  const [a, b] = ["A", "B"].map((name) => within(name, reporter));
  await nextTask();
  assert_array_equals(
    [a, b, a, b].map((generator) => generator.next().value),
    ["A", "B", "A", "B"],
  );
}, "Generators that are resumed in turn from the empty context stay apart");

propagation_test(() => {
  const reads = [];
  const step = () => ({ done: false, value: reads.push(read()) });
  function* delegating() {
    yield* { [Symbol.iterator]: () => ({ next: step, throw: step, return: step }) };
  }
  const generator = delegating();
  for (const method of ["next", "next", "throw", "return"]) resume(generator, method);
  assert_equals(reads.length, 4);
  return reads;
}, "yield* calls next, throw and return of its iterator in the generator's context");

test(() => {
  function* outer(inner) {
    yield* inner;
    yield read();
  }
  const generator = within("outer", () => outer(within("inner", reporter)));
  assert_array_equals([...generator], ["inner", "inner", "inner", "outer"]);
}, "A generator that another delegates to keeps its own context");

propagation_test(() => {
  class Class {
    *method() {
      yield read();
    }
  }
  return [
    resume(new Class().method()),
    resume(
      {
        *method() {
          yield read();
        },
      }.method(),
    ),
  ];
}, "Generator methods keep their context as generator functions do");

propagation_test(() => {
  function* withParameter(value = read()) {
    yield value;
  }
  return resume(withParameter());
}, "Parameters are initialised in the context of the call");

propagation_test(() => {
  const reads = [];
  for (const value of elsewhere(reporter)) reads.push(value && read());
  return [reads, read()];
}, "GeneratorResume: the caller has its own context back after a yield and after the end");

propagation_test(() => {
  const generator = elsewhere(started);
  generator.return();
  const afterReturn = read();
  assert_throws_js(RangeError, () => generator.throw(new RangeError("expected")));
  return [afterReturn, read()];
}, "GeneratorResumeAbrupt: the caller has its own context back after return() and after an exception");
