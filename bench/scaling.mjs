/**
 * `npm run bench:scaling [word]`: runs each patch that keeps a queue or a table at N and at 10 N operations, and compares
 * their time and memory. Only rows whose name has the word are run. It fails if a cost grows more than the limit allows.
 *
 * Time is processor time, which other programs disturb less than the clock. Memory is the heap that the operations hold
 * while all of them are pending. Chromium has the patched backing, and Node the engine backing.
 */
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { openBrowser } from "../test/support/browsers.js";
import { bundle } from "../test/support/bundle.js";
import { startServer } from "../test/support/server.js";
import { figure, formatRatio, table } from "./format.mjs";
import { PAGE, PORTABLE, steps } from "./work/queues.js";

const LIMIT = 12;
const ROUNDS = 3;
const PATIENCE_MS = 20_000;
/** Chromium renews its figure of the heap at most every 50 ms. */
const SETTLING_MS = 60;
const STEADY_BYTES = 1000;

/** A realm is `{ load(hasPolyfill), call(step, ...args), milliseconds(), close() }`. */
async function inChromium() {
  const source = 'import { steps } from "./bench/work/queues.js"; self.steps = steps;';
  const page = (tag) => `<!doctype html>${tag}<body><script src="/queues.js"></script>`;
  const routes = {
    "/bare": page(""),
    "/patched": page('<script src="/dist/async-context.full.min.js"></script>'),
    "/queues.js": await bundle({ source }, { format: "iife" }),
  };
  // An isolated page gets exact figures of its heap.
  const headers = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
  const server = await startServer(routes, { headers });
  const browser = await openBrowser("chromium");
  const session = await browser.page.context().newCDPSession(browser.page);
  await session.send("Performance.enable");
  return {
    load: (hasPolyfill) => browser.goto(server.origin + (hasPolyfill ? "/patched" : "/bare")),
    async call(...call) {
      const late = sleep(PATIENCE_MS, undefined, { ref: false }).then(() =>
        Promise.reject(new Error(`${call} did not end`)),
      );
      return Promise.race([browser.evaluate((step, ...args) => self.steps[step](...args), ...call), late]);
    },
    async milliseconds() {
      const { metrics } = await session.send("Performance.getMetrics");
      return metrics.find(({ name }) => name == "ThreadTime").value * 1000;
    },
    close: () => Promise.all([browser.close(), server.close()]),
  };
}

async function inNode() {
  setFlagsFromString("--expose-gc");
  globalThis.gc = runInNewContext("gc");
  const { install } = await import("async-context-polyfill/install");
  let installation;
  return {
    load(hasPolyfill) {
      installation?.uninstall();
      installation = hasPolyfill ? install() : undefined;
    },
    call: (step, ...args) => steps[step](...args),
    milliseconds() {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1000;
    },
    close() {},
  };
}

async function weigh(realm) {
  await sleep(SETTLING_MS);
  return realm.call("weigh");
}

async function timeOf(realm, name, count) {
  await realm.call("weigh");
  const start = await realm.milliseconds();
  await realm.call("start", name, count);
  await realm.call("finish");
  return (await realm.milliseconds()) - start;
}

async function bytesOf(realm, name, count) {
  // Weak references and the previous row's page take several collections to be freed.
  let [before, earlier] = [await weigh(realm), Infinity];
  while (before < earlier - STEADY_BYTES) [before, earlier] = [await weigh(realm), before];
  await sleep(SETTLING_MS);
  const pending = await realm.call("start", name, count, true);
  await realm.call("finish");
  return pending - before;
}

/** Gives the least time at N and at 10 N, less the time of a sample with one operation. */
async function timesOf(realm, name, count) {
  const least = [Infinity, Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, size] of [1, count, 10 * count].entries())
      least[index] = Math.min(least[index], await timeOf(realm, name, size));
  }
  return least.slice(1).map((time) => time - least[0]);
}

const growthOf = ([small, large]) => large / small;

async function measure(realm, name, { count }) {
  const load = async (hasPolyfill) => (await realm.load(hasPolyfill), realm.call("prepare", name));
  await load(true);
  // Memory comes first, so that no large sample's garbage is freed during a small one. The first run compiles the code.
  await timeOf(realm, name, count);
  // Old garbage that is freed during a sample can only lower it, so the larger of two is the truer.
  const bytes = [];
  for (const size of [count, 10 * count])
    bytes.push(Math.max(await bytesOf(realm, name, size), await bytesOf(realm, name, size)));
  const time = await timesOf(realm, name, count);
  // The engine's own cost is not always linear, so a row that grows too fast is also run with no polyfill.
  const bareTime = growthOf(time) > LIMIT ? (await load(false), await timesOf(realm, name, count)) : undefined;
  // A figure of zero or less means that the measurement was disturbed, which must not pass for a success.
  const isOurs = bareTime && growthOf(bareTime) <= LIMIT;
  return { time, bytes, bareTime, hasMissed: isOurs || !(Math.min(...time, ...bytes) > 0) || growthOf(bytes) > LIMIT };
}

const word = process.argv[2] ?? "";
const lines = [["runtime", "row", "N", "ms at 10 N", "time", "with no polyfill", "kB at 10 N", "memory", "verdict"]];

for (const [runtime, open, workloads] of [
  ["chromium", inChromium, { ...PORTABLE, ...PAGE }],
  ["node", inNode, PORTABLE],
]) {
  const rows = Object.entries(workloads).filter(([name]) => name.includes(word));
  if (!rows.length) continue;
  const realm = await open();
  try {
    for (const [name, workload] of rows) {
      console.error(`${runtime}: ${name}`);
      const { time, bytes, bareTime, hasMissed } = await measure(realm, name, workload);
      if (hasMissed) process.exitCode = 1;
      lines.push([
        runtime,
        name,
        figure(workload.count),
        figure(time[1]),
        formatRatio(growthOf(time)),
        bareTime ? `${figure(bareTime[1])} ms, ${formatRatio(growthOf(bareTime))}` : "",
        figure(bytes[1] / 1000),
        formatRatio(growthOf(bytes)),
        hasMissed ? "MISSED" : bareTime ? "the engine's" : "met",
      ]);
    }
  } finally {
    await realm.close();
  }
}

if (lines.length == 1) {
  console.error(`No row has "${word}" in its name; known: ${Object.keys({ ...PORTABLE, ...PAGE }).join("; ")}`);
  process.exitCode = 1;
} else {
  console.log(`The cost at 10 N, in times the cost at N. The limit is ${LIMIT}.\n\n${table(lines, 2)}`);
}
