// META: title=IndexedDB
// META: script=../resources/helpers.js
// META: timeout=long

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global assert_context, elsewhere, empty_context_test, needs, propagation_test, read, readIn, readOn,
   readOnHandler, within */
"use strict";

/** Starts to open a new database, which is deleted when the test ends. */
function openDatabase(t) {
  needs("indexedDB");
  const name = `async-context ${Math.random()}`;
  const request = indexedDB.open(name);
  request.addEventListener("upgradeneeded", () => {
    const database = request.result;
    const store = database.createObjectStore("store");
    store.createIndex("index", "length");
    for (const key of [1, 2, 3]) store.put("value", key);
    t.add_cleanup(() => {
      database.close();
      indexedDB.deleteDatabase(name);
    });
  });
  return request;
}

let shared;

/** The database of most tests, opened elsewhere. */
const database = () =>
  (shared ??= elsewhere(
    () =>
      new Promise((resolve, reject) => {
        const request = openDatabase({ add_cleanup: add_completion_callback });
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
      }),
  ));

/** The store, in a transaction that was started elsewhere. */
const storeOf = (db) => elsewhere(() => db.transaction("store", "readwrite").objectStore("store"));

propagation_test((t) => {
  const request = openDatabase(t);
  return Promise.all([readOn(request, "upgradeneeded", "success"), readOnHandler(request, "success")]);
}, "The events of open() run in the context of the call");

propagation_test(() => {
  needs("indexedDB");
  return readOn(indexedDB.deleteDatabase(`async-context ${Math.random()}`), "success");
}, "success of deleteDatabase() runs in the context of the call");

empty_context_test(async (t) => {
  const request = openDatabase(t);
  await readOn(request, "success");
  indexedDB.deleteDatabase(request.result.name);
  return readOn(request.result, "versionchange");
}, "versionchange, which another request causes, runs in the empty context");

const lookups = ["get", "getKey", "getAll", "getAllKeys", "count", "openCursor", "openKeyCursor"];
const readOnEach = async (requests) =>
  Object.fromEntries(
    await Promise.all(
      Object.entries(requests).map(async ([name, request]) => [name, await readOn(request, "success")]),
    ),
  );
const lookUp = (source) => Object.fromEntries(lookups.map((method) => [method, source[method](1)]));

propagation_test(
  async () => readOnEach(lookUp(storeOf(await database()))),
  "A lookup in a store succeeds in the context of the call, not that of the transaction",
);

propagation_test(
  async () => readOnEach(lookUp(storeOf(await database()).index("index"))),
  "A lookup in an index succeeds in the context of the call",
);

propagation_test(async () => {
  const store = storeOf(await database());
  const reads = readOnEach({
    add: store.add("value", 4),
    put: store.put("value", 4),
    delete: store.delete(4),
    clear: store.clear(),
  });
  for (const key of [1, 2, 3]) store.put("value", key);
  return reads;
}, "A change to a store succeeds in the context of the call");

promise_test(async () => {
  const store = storeOf(await database());
  const reads = ["A", "B"].map((name) =>
    readOn(
      within(name, () => store.get(1)),
      "success",
    ),
  );
  assert_array_equals(
    (await Promise.all(reads)).map(({ success }) => success),
    ["A", "B"],
  );
}, "Requests of one transaction stay apart");

promise_test(async () => {
  const store = storeOf(await database());
  const request = within("A", () => store.openCursor());
  const moves = [
    ["B", (cursor) => cursor.continue()],
    ["C", (cursor) => cursor.advance(1)],
    ["D", (cursor) => cursor.continue()],
  ];
  const reads = [];
  request.onsuccess = () => {
    reads.push(read());
    const [name, move] = moves.shift() ?? [];
    if (move) within(name, () => move(request.result));
  };
  await readOn(store.transaction, "complete");
  assert_array_equals(reads, ["A", "B", "C", "D"]);
}, "Each step of a cursor succeeds in the context of the call that moved it");

propagation_test(async () => {
  const store = storeOf(await database());
  const request = elsewhere(() => store.openCursor());
  await readOn(request, "success");
  const reads = readOnEach({ update: request.result.update("value"), delete: request.result.delete() });
  store.put("value", request.result.key);
  return reads;
}, "A change through a cursor succeeds in the context of the call");

promise_test(async () => {
  const db = await database();
  const store = storeOf(db);
  const request = within("A", () => store.add("duplicate", 1));
  const captured = readIn((listener) => db.addEventListener("error", listener, { capture: true, once: true }));
  const reads = [captured, ...[request, store.transaction, db].map((target) => readOn(target, "error"))];
  request.onerror = (event) => event.preventDefault();
  assert_context(await Promise.all(reads), "A");
}, "error keeps its request's context as it is captured by, and bubbles to, the transaction and the database");

propagation_test(async () => {
  const transaction = (await database()).transaction("store");
  elsewhere(() => transaction.objectStore("store").get(1));
  return Promise.all([readOn(transaction, "complete"), readOnHandler(transaction, "complete")]);
}, "complete runs in the context that started the transaction, not that of its last request");

propagation_test(async () => {
  const transaction = (await database()).transaction("store");
  transaction.abort();
  return readOn(transaction, "abort");
}, "abort runs in the context that started and aborted the transaction");

propagation_test(async () => {
  const store = storeOf(await database());
  const reads = [];
  for (const key of [1, 2, 3]) {
    await new Promise((resolve) => (store.get(key).onsuccess = resolve));
    reads.push(read());
  }
  return reads;
}, "A transaction stays active across awaits of its requests, which keep their context");
