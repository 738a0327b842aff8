/** `npm run bench:memory`: in Chromium, whether the heap stays flat, and time and memory grow in line with the load. */
import { withChromiumPage } from "../test/support/chromium-page.js";
import { median } from "./statistics.mjs";

const LOADS = { runs: 100_000, "awaits of one settled promise": 100_000, "contexts suspended at once": 10_000 };
const ROUNDS = 5;

await withChromiumPage({ entry: "bench/memory.page.js" }, async (page) => {
  const devtools = await page.context().newCDPSession(page);
  const timed = (...args) => page.evaluate((args) => globalThis.subject.timed(...args), args);

  async function heap() {
    await devtools.send("HeapProfiler.collectGarbage");
    return (await devtools.send("Runtime.getHeapUsage")).usedSize;
  }

  async function sample(name, count) {
    const before = await heap();
    const started = await timed(name, count);
    const held = (await heap()) - before;
    const milliseconds = started + (await timed());
    return { milliseconds, held, left: (await heap()) - before };
  }

  const table = {};
  for (const [name, count] of Object.entries(LOADS)) {
    await sample(name, count);
    const samples = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      samples[0].push(await sample(name, count));
      samples[1].push(await sample(name, count * 10));
    }
    const [usual, tenfold] = samples.map((list) => (key) => median(list.map((one) => one[key])));
    table[name] = {
      "tenfold load": count * 10,
      "time, tenfold ÷ usual": +(tenfold("milliseconds") / usual("milliseconds")).toFixed(1),
      "bytes held, usual": usual("held"),
      "bytes held, tenfold": tenfold("held"),
      "bytes left after": tenfold("left"),
    };
  }
  console.table(table);
});
