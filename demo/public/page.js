import { explain } from "./debug.js";
import { createStores, OPERATIONS, recorder, sleep } from "./shared.js";
import { Timeline } from "./timeline.js";

const stores = createStores(explain);
const useGlobal = document.querySelector("#use-global");
const status = document.querySelector("#status");

/** The page's part of an operation. The steps never see its name: each asks the store. */
async function operate(store, url, origin, draw) {
  const read = recorder(store, origin, (step) => draw("page", step));

  await sleep(170);
  read("await");

  await sleep(140).then(() => read("then"));

  const response = await fetch(url);
  if (!response.ok) throw new Error(await response.text());
  const workerSteps = await response.json();
  const { start, end } = read("fetch");

  // The worker has a clock of its own, so its steps are drawn in the middle of the fetch.
  const offset = (start + end - workerSteps.at(-1).end) / 2;
  for (const step of workerSteps) draw("worker", { ...step, start: step.start + offset, end: step.end + offset });

  await new Promise((resolve) => setTimeout(() => resolve(read("timer")), 150));
}

function summarise({ page, worker }) {
  const reads = page.reads + worker.reads;
  const wrong = page.wrong + worker.wrong;
  return wrong
    ? [
        "wrong",
        `✗ ${wrong} of ${reads} steps read the wrong operation: ${page.wrong} on the page, ${worker.wrong} in the worker.`,
      ]
    : [
        "right",
        `✓ All ${reads} steps read their own operation: ${page.reads} on the page, ${worker.reads} in the worker.`,
      ];
}

function show(state, message) {
  status.dataset.state = state;
  status.textContent = message;
}

function showExplanation(title, text) {
  document.querySelector("#why-title").textContent = title;
  document.querySelector("#why-text").textContent = text;
}

let latest;

async function play() {
  const mode = useGlobal.checked ? "global" : "context";
  const store = stores.get(mode);
  const timeline = (latest = new Timeline(document.querySelector("#timeline"), OPERATIONS, showExplanation));
  showExplanation("Click a step to see how it got its value.", "");
  const origin = Date.now();
  document.body.dataset.mode = mode;
  show("running", "Running five operations…");

  const finished = OPERATIONS.map(async (operation, index) => {
    await sleep(index * 120);
    const draw = (place, step) => timeline.add(operation, place, step);
    await store.run(operation, () => operate(store, `/work?store=${mode}&operation=${operation}`, origin, draw));
  });
  const outcome = await Promise.all(finished).then(
    () => summarise(timeline.counts),
    (error) => ["failed", `The worker did not answer (${error.message}). Is npm run demo still running?`],
  );
  // The switch may have been thrown meanwhile, and then a later run owns the page.
  if (timeline === latest) show(...outcome);
}

useGlobal.addEventListener("change", play);
document.querySelector("#again").addEventListener("click", play);
play();
