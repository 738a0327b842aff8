/** The origin server. It also serves the page, and stands in for a collector. */
import { carryCustomer, continueTrace, inSpan, sleep, startTracing } from "./telemetry.js";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

const spans = [];
startTracing("backend", (span) => spans.push(span));

const order = carryCustomer().wrapHandler((request) =>
  continueTrace(Object.fromEntries(request.headers), "POST /orders", async () => {
    await sleep(10);
    await inSpan("insert order", () => sleep(30));
    return { placed: true };
  }),
);

async function collect(request) {
  const span = await json(request);
  spans.push(span);
  return spans.filter(({ traceId }) => traceId == span.traceId);
}

/** `files` maps each path to its type and text. Gives the server's origin. */
export async function startBackend(files) {
  async function answer(request) {
    const { url, headers } = request;
    if (url == "/spans") return ["application/json", JSON.stringify(await collect(request))];
    if (url == "/orders")
      return ["application/json", JSON.stringify(await order(new Request(origin + url, { headers })))];
    return files.get(url);
  }

  const server = createServer(async (request, response) => {
    try {
      const [type, body] = (await answer(request)) ?? [];
      if (type) response.writeHead(200, { "content-type": type }).end(body);
      else response.writeHead(404).end("Not found");
    } catch (error) {
      response.writeHead(400).end(error.message);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  return origin;
}
