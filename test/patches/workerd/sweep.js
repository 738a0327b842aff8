/** Reads a variable after, or in, each of workerd's own APIs that returns a thenable or takes a callback. */
import { fileURLToPath } from "node:url";
import { startServer } from "../../support/server.js";
import { CURRENT_DATE, startWorker } from "../../support/workerd.js";

/** Options of `startWorker`, by the conformance runner's name for that runtime. */
export const SETUPS = {
  workerd: {},
  "workerd+nodejs_als": { flags: ["nodejs_als"] },
  "workerd+nodejs_compat": { flags: ["nodejs_compat"] },
  [`workerd+${CURRENT_DATE}`]: { compatibilityDate: CURRENT_DATE },
};

const WORKER = fileURLToPath(new URL("sweep.worker.js", import.meta.url));
const OVERLAP = 4;
const PROBE_TIMEOUT_MS = 60_000;

const TAILED = {
  name: "tailed",
  modules: true,
  script: "export default { fetch: () => new Response() };",
  tails: ["main"],
};

function sendEvent(_request, response) {
  response.writeHead(200, { "Content-Type": "text/event-stream" }).write("data: text\n\n");
}

/** Starts the worker of probes. `options` go to `startWorker`. */
export async function startProbes(options) {
  const server = await startServer({ "/text": "text", "/events": sendEvent });
  const worker = await startWorker(WORKER, {
    name: "main",
    unsafeTriggerHandlers: true,
    bindings: { ORIGIN: server.origin },
    serviceBindings: {
      SELF: "main",
      SERVICE: { name: "main", entrypoint: "Service" },
      TAILED: TAILED.name,
      TRIGGER: async (request) =>
        worker.dispatchFetch(request.url, { method: request.method, body: (await request.text()) || undefined }),
    },
    durableObjects: { OBJECTS: { className: "Room", useSQLite: true } },
    kvNamespaces: ["KV"],
    d1Databases: ["D1"],
    r2Buckets: ["R2"],
    ratelimits: { LIMITER: { simple: { limit: 1000, period: 60 } } },
    queueProducers: { QUEUE: "queue" },
    queueConsumers: { queue: { maxBatchTimeout: 0 } },
    workflows: { FLOWS: { name: "flow", className: "Flow" } },
    workerLoaders: { LOADER: {} },
    others: [TAILED],
    ...options,
  }).catch(async (error) => {
    await server.close();
    throw error;
  });

  const ask = async (path) =>
    (await worker.dispatchFetch(`http://localhost/${path}`, { signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) })).json();
  let requests = 0;

  /** Runs a probe in `count` overlapping requests. Gives "context", "default", or else what they read. */
  async function run(index, count) {
    const outcomes = await Promise.all(
      Array.from({ length: count }, async () => {
        const id = `request-${requests++}`;
        const reads = await ask(`${index}/${id}`).catch((error) => [String(error)]);
        return reads.length ? reads.map((value) => (value === id ? "context" : value)) : ["nothing"];
      }),
    );
    return [...new Set(outcomes.flat())].map(String).join(", ");
  }

  return { run, list: () => ask(""), close: () => Promise.all([worker.dispose(), server.close()]) };
}

/** Gives `{ api, member, expected, actual }` for each probe. */
export async function sweep(options) {
  const probes = await startProbes(options);
  try {
    const rows = await probes.list();
    for (const [index, row] of rows.entries()) row.actual = await probes.run(index, OVERLAP);
    return rows;
  } finally {
    await probes.close();
  }
}
