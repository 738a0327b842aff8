// META: title=await
// META: global=window,dedicatedworker,dedicatedworker-module,serviceworker
// META: script=../resources/helpers.js

// https://tc39.es/proposal-async-context/#sec-performpromisethen
/* global EMPTY, assert_context, elsewhere, fulfilledLater, propagation_test, read, rejectedLater, within */
"use strict";

const operands = {
  "a primitive": () => 1,
  "a plain object": () => ({}),
  "a fulfilled promise": () => Promise.resolve(),
  "a pending promise": fulfilledLater,
  "a promise that follows another": () => new Promise((resolve) => resolve(fulfilledLater())),
  "a frozen promise": () => Object.freeze(Promise.resolve()),
  "an instance of a Promise subclass": () => class extends Promise {}.resolve(fulfilledLater()),
  "a call of an async function": async () => {
    await null;
    await fulfilledLater();
  },
  // An engine's bare shell has no API that returns one.
  ...("Response" in globalThis && { "a promise of the host": () => new Response("text").text() }),
};

for (const [operand, make] of Object.entries(operands)) {
  propagation_test(async () => {
    await elsewhere(make);
    const first = read();
    await make();
    return [first, read()];
  }, `Code after awaiting ${operand} runs in the context of the await`);
}

propagation_test(async () => {
  const reads = {};
  try {
    await elsewhere(rejectedLater);
  } catch {
    reads.catch = read();
    await null;
  } finally {
    reads.finally = read();
  }
  assert_own_property(reads, "catch");
  return reads;
}, "catch and finally blocks after a rejected await run in the context of the await");

{
  let shared;
  propagation_test(async () => {
    await (shared ??= fulfilledLater());
    return read();
  }, "Functions that await one promise each keep their own context");
}

for (const count of [25, 1000]) {
  propagation_test(async () => {
    for (let i = 0; i < count; i++) await i;
    return read();
  }, `The context lasts through ${count} awaits of primitives in a row`);
}

propagation_test(async () => {
  for (let i = 0; i < 1000; i++) await Promise.resolve();
  return read();
}, "The context lasts through 1000 awaits of promises in a row");

propagation_test(() => {
  const object = {
    async method() {
      await null;
      return read();
    },
  };
  class Class {
    static async method() {
      await fulfilledLater();
      return read();
    }
  }
  return Promise.all([object.method(), Class.method()]);
}, "Async methods keep the context as async functions do");

promise_test(async () => {
  const inner = async () => {
    await fulfilledLater();
    return read();
  };
  const reads = await within("outer", async () => [await within("inner", inner), read()]);
  assert_array_equals([...reads, read()], ["inner", "outer", EMPTY]);
}, "Awaiting a nested run() gives the outer context back");

promise_test(async () => {
  const variables = [0, 1, 2].map(() => new AsyncContext.Variable());
  const body = async () => {
    await fulfilledLater();
    return variables.map((variable) => variable.get());
  };
  assert_array_equals(await variables[0].run("first", () => variables[1].run("second", body)), [
    "first",
    "second",
    undefined,
  ]);
}, "An await keeps every variable of the context");

propagation_test(async () => {
  const snapshot = new AsyncContext.Snapshot();
  const body = async () => {
    await fulfilledLater();
    return read();
  };
  return elsewhere(() => snapshot.run(body));
}, "An async function that a snapshot runs keeps that context");

promise_test(async () => {
  const steps = Object.values(operands);
  const task = async (i) => {
    const reads = [];
    for (let step = 0; step < 8; step++) {
      await steps[(i + step * (1 + (i % 4))) % steps.length]();
      reads.push(read());
    }
    return reads;
  };
  const results = await Promise.all(Array.from({ length: 40 }, (_, i) => within(`task ${i}`, () => task(i))));
  results.forEach((reads, i) => assert_context(reads, `task ${i}`));
}, "Forty interleaved functions that await mixed operands stay apart");
