import { carryCustomer, continueTrace, inSpan, sleep, startTracing } from "./telemetry.js";
import { context, propagation } from "@opentelemetry/api";
import { AsyncContext } from "async-context-polyfill";

/** The spans that the current request has ended. */
const ended = new AsyncContext.Variable();
startTracing("worker", (span) => ended.get().push(span));

async function order(request, backend, { wrapFetch }) {
  const response = await continueTrace(Object.fromEntries(request.headers), "POST /orders", async () => {
    await inSpan("check session", () => sleep(20));
    return inSpan("call backend", () => {
      const headers = {};
      propagation.inject(context.active(), headers);
      return wrapFetch()(backend + "/orders", { method: "POST", headers });
    });
  });
  for (const span of ended.get()) await fetch(backend + "/spans", { method: "POST", body: JSON.stringify(span) });
  return response;
}

export default {
  fetch(request, { BACKEND }) {
    const { pathname } = new URL(request.url);
    if (pathname != "/orders") return fetch(BACKEND + pathname, request);
    const propagator = carryCustomer([BACKEND]);
    return ended.run([], propagator.wrapHandler(order), request, BACKEND, propagator);
  },
};
