import assert from "node:assert/strict";
import { it } from "node:test";
import { AsyncContext } from "async-context-polyfill";

const variable = new AsyncContext.Variable();

it("remedy for Node 20: a thenable that goes through Promise.resolve is called in the context of resolve", async () => {
  let resolve;
  const promise = variable.run("creator", () => new Promise((settle) => (resolve = settle)));
  variable.run("resolver", () => resolve(Promise.resolve({ then: (done) => done(variable.get()) })));
  assert.equal(await promise, "resolver");
});

it("Node's own ways to listen to a port go on working", async () => {
  const { port1, port2 } = new MessageChannel();
  const heard = [];
  const removed = () => heard.push("removed");
  port1.on("message", removed).off("message", removed);
  const last = new Promise((resolve) =>
    port1.on("message", (data) => (heard.push(data), data === "last" && resolve())),
  );
  for (const data of [null, { isTrusted: true }, "last"]) port2.postMessage(data);
  await last;
  port1.close();
  assert.deepEqual(heard, [null, { isTrusted: true }, "last"]);
});
