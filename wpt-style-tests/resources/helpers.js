// Shared by every test. The names go on the global object because a module worker loads this file as a module.
(() => {
  "use strict";

  /** What `read()` gives in the empty context. */
  const EMPTY = "(empty)";

  // Made on first use, so that without AsyncContext each test fails by itself and the file still loads.
  let shared;
  const variable = () => (shared ??= new AsyncContext.Variable({ defaultValue: EMPTY }));

  /** The name of the current context. */
  const read = () => variable().get();

  /** Calls `fn` in a context of that name. */
  const within = (name, fn) => variable().run(name, fn);

  /** Calls `fn` in a context that no test expects to see. */
  const elsewhere = (fn) => within("elsewhere", fn);

  /** Gives `schedule` a callback, and resolves with the context of its first call. */
  const readIn = (schedule) => new Promise((resolve) => schedule(() => resolve(read())));

  /** Resolves with the context of the next event of each type, by type. The listeners are added from elsewhere. */
  function readOn(target, ...types) {
    const next = (type) =>
      readIn((listener) => elsewhere(() => target.addEventListener(type, listener, { once: true })));
    return Promise.all(types.map(next)).then((reads) => Object.fromEntries(types.map((type, i) => [type, reads[i]])));
  }

  /** Resolves with the context in which the handler property `on<type>`, set from elsewhere, is next called. */
  const readOnHandler = (target, type) => readIn((handler) => elsewhere(() => (target["on" + type] = handler)));

  /** Asserts that `reads`, one context or any nesting of arrays and objects of them, are all `expected`. */
  function assert_context(reads, expected, where = "context") {
    if (typeof reads !== "object" || reads === null) return assert_equals(reads, expected, where);
    assert_greater_than(Object.keys(reads).length, 0, `${where}: number of reads`);
    for (const [key, value] of Object.entries(reads)) assert_context(value, expected, `${where}, ${key}`);
  }

  function overlapping_test(start, expectedFor, name) {
    promise_test(async (t) => {
      // An async wrapper would add awaits of its own to what is tested.
      const begin = () => new Promise((resolve) => resolve(start(t)));
      const callers = ["A", EMPTY, "B"];
      const runs = callers.map((caller) => (caller === EMPTY ? begin() : within(caller, begin)));
      assert_equals(read(), EMPTY, "after the calls");
      const results = await Promise.allSettled(runs);
      for (const [i, { status, value, reason }] of results.entries()) {
        if (status === "rejected") throw reason;
        assert_context(value, expectedFor(callers[i]), `started in ${callers[i]}`);
      }
    }, name);
  }

  /**
   * Calls `start(t)` three times at once: in context A, in the empty context and in context B.
   * Each call resolves with reads, which must all be the context of that call.
   */
  const propagation_test = (start, name) => overlapping_test(start, (caller) => caller, name);

  /** The same, but every read must be the empty context. */
  const empty_context_test = (start, name) => overlapping_test(start, () => EMPTY, name);

  /** Ends the test as an absent feature unless each dotted path from the global object exists. */
  function needs(...paths) {
    for (const path of paths) {
      const keys = path.split(".");
      const last = keys.pop();
      const owner = keys.reduce((object, key) => object?.[key], globalThis);
      assert_implements_optional(owner && last in owner, `${path} is absent`);
    }
  }

  const isBrowser = "document" in globalThis || "importScripts" in globalThis;

  /** Server runtimes have some interfaces that never call back. There, and only there, silence means absent. */
  function unlessSilent(promise, reason) {
    if (isBrowser) return promise;
    const quiet = new Promise((resolve) => setTimeout(resolve, 250));
    return Promise.race([promise, quiet.then(() => assert_implements_optional(false, reason))]);
  }

  /** A promise with its resolving functions. */
  function deferred() {
    const result = {};
    result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
    return result;
  }

  /** Calls `fn` in a later task, from elsewhere. */
  const later = (fn) => void setTimeout(() => elsewhere(fn), 0);

  const nextTask = () => new Promise((resolve) => setTimeout(resolve, 0));

  /** Promises that settle in a later task, from elsewhere. */
  const fulfilledLater = (value) => new Promise((resolve) => later(() => resolve(value)));
  const rejectedLater = () => new Promise((_, reject) => later(() => reject(new Error("expected"))));

  /** The URL of a file in this folder, from a test one folder below the root. No cache has seen it. */
  function resource(file, pipe) {
    const query = `?unique=${Math.random().toString(36).slice(2)}` + (pipe ? `&pipe=${pipe}` : "");
    return new URL(`../resources/${file}${query}`, location.href).href;
  }

  /** Creates an element, and removes it when the test ends. */
  function create(t, tag, properties) {
    const element = Object.assign(document.createElement(tag), properties);
    t.add_cleanup(() => element.remove());
    return element;
  }

  /** The same, and appends it to the body. */
  const append = (t, tag, properties) => document.body.appendChild(create(t, tag, properties));

  Object.assign(globalThis, {
    EMPTY,
    append,
    assert_context,
    create,
    deferred,
    elsewhere,
    empty_context_test,
    fulfilledLater,
    isBrowser,
    later,
    needs,
    nextTask,
    propagation_test,
    read,
    readIn,
    readOn,
    readOnHandler,
    rejectedLater,
    resource,
    unlessSilent,
    within,
  });
})();
