import { sample } from "./sample.js";

/** A message, since a browser delays nested timers by 4 ms. */
const channel = new MessageChannel();
let wake;
channel.port1.onmessage = () => wake();
const nextTask = () =>
  new Promise((resolve) => {
    wake = resolve;
    channel.port2.postMessage(0);
  });

/** Takes orders from the server that served the page: each request reports on one order and waits for the next. */
export async function serve(Variable, works) {
  let report = {};
  for (;;) {
    const { row, batches } = await (await fetch("/next", { method: "POST", body: JSON.stringify(report) })).json();
    await nextTask();
    try {
      const start = performance.now();
      report = await sample(works[row], batches, Variable, nextTask);
      report.milliseconds = performance.now() - start;
    } catch (error) {
      report = { error: String(error) };
    }
  }
}
