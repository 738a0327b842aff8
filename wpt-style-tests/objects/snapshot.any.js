// META: title=AsyncContext.Snapshot
// META: script=../resources/helpers.js
// META: script=../resources/builtins.js

// https://tc39.es/proposal-async-context/#sec-asynccontext-snapshot-objects
/* global EMPTY, assert_brand_check, assert_method, constructor_tests, elsewhere, observedNewTarget, read, within */
"use strict";

const snapshotOf = (name) => within(name, () => new AsyncContext.Snapshot());

constructor_tests("Snapshot", 0, ["run"], (snapshot) => {
  assert_equals(
    elsewhere(() => snapshot.run(read)),
    EMPTY,
  );
});

test(() => assert_method(AsyncContext.Snapshot.prototype, "run", 1), "run is a built-in method of length 1");

test((t) => {
  const snapshot = new AsyncContext.Snapshot();
  assert_brand_check(snapshot.run, snapshot, new AsyncContext.Variable(), t.unreached_func("the callback"));
}, "run requires the internal slots of a Snapshot");

test(() => {
  const reads = [];
  const newTarget = observedNewTarget(() => {
    reads.push(read());
    return AsyncContext.Snapshot.prototype;
  });
  const snapshot = within("A", () => Reflect.construct(AsyncContext.Snapshot, [], newTarget));
  assert_array_equals(reads, ["A"]);
  assert_equals(snapshot.run(read), "A");
}, "The constructor captures the current context, and reads new.target.prototype once");

test(() => {
  const [a, b] = [snapshotOf("A"), snapshotOf("B")];
  const reads = a.run(() => [read(), b.run(read), read(), a.run(read)]);
  assert_array_equals([...reads, read()], ["A", "B", "A", "A", EMPTY]);
}, "run enters the captured context, any number of times, and restores the caller's");

test(() => {
  const snapshot = snapshotOf("A");
  const other = new AsyncContext.Variable({ defaultValue: "default" });
  other.run("set", () =>
    assert_array_equals(
      snapshot.run(() => [read(), other.get()]),
      ["A", "default"],
    ),
  );
}, "run replaces the whole mapping, so a variable that the snapshot lacks has its default");

test(() => {
  const snapshot = snapshotOf("A");
  snapshot.run(() => within("B", () => assert_equals(snapshot.run(read), "A")));
}, "A later Variable.run does not change a snapshot");

test(() => {
  function report(...args) {
    return [this, ...args];
  }
  assert_array_equals(snapshotOf("A").run(report, 1, 2), [undefined, 1, 2]);
}, "run calls the function with this undefined and the remaining arguments, and returns its result");

test(() => {
  const snapshot = snapshotOf("A");
  within("B", () => {
    assert_throws_js(SyntaxError, () => snapshot.run(JSON.parse, "{"));
    assert_equals(read(), "B");
    assert_throws_js(TypeError, () => snapshot.run({}));
    assert_equals(read(), "B");
  });
}, "run restores the caller's context when the function throws or cannot be called");
