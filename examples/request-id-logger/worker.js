import { log, requestId } from "./logger.js";

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function countStock(item) {
  await sleep(20);
  log("counted", { item });
  return item.length;
}

async function audit(item) {
  await sleep(50);
  log("audited", { item });
}

async function handle(request, context) {
  const item = new URL(request.url).pathname.slice(1);
  log("received", { item });
  const count = await countStock(item);
  // Work that outlives the response keeps the id.
  context.waitUntil(audit(item));
  return Response.json({ item, count }, { headers: { "x-request-id": requestId.get() } });
}

export default {
  fetch: (request, env, context) => requestId.run(crypto.randomUUID(), handle, request, context),
};
