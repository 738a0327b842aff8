import { carryCustomer, customer, inSpan, sleep, startTracing } from "./telemetry.js";
import { trace } from "@opentelemetry/api";
import { registerInstrumentations } from "@opentelemetry/instrumentation";
import { FetchInstrumentation } from "@opentelemetry/instrumentation-fetch";
import { UserInteractionInstrumentation } from "@opentelemetry/instrumentation-user-interaction";

const views = new Map();

const linesUnder = (spans, parentId, indent = "") =>
  spans
    .filter((span) => span.parentId == parentId)
    .flatMap(({ service, name, customer, spanId }) => [
      `${indent}${service}: ${name}${customer ? ` (${customer})` : ""}`,
      ...linesUnder(spans, spanId, indent + "  "),
    ]);

/** The collector answers with all that it has of the span's trace, which the page draws. */
async function report(span) {
  const response = await fetch("/spans", { method: "POST", body: JSON.stringify(span) });
  const spans = await response.json();
  const view = views.get(span.traceId);
  if (spans.length < view.count) return;
  view.count = spans.length;
  view.element.textContent = linesUnder(spans).join("\n");
}

startTracing("page", report);
// Wrapped before it is instrumented, so that our baggage is added last and nothing overwrites it.
globalThis.fetch = carryCustomer().wrapFetch();
registerInstrumentations({
  instrumentations: [new UserInteractionInstrumentation(), new FetchInstrumentation({ ignoreUrls: [/\/spans$/] })],
});

async function placeOrder() {
  await inSpan("validate", () => sleep(100));
  const response = await fetch("/orders", { method: "POST" });
  await response.json();
  await inSpan("render", () => sleep(10));
}

document.querySelector("#order").addEventListener("click", () => {
  const element = document.querySelector("#traces").appendChild(document.createElement("pre"));
  views.set(trace.getActiveSpan().spanContext().traceId, { element, count: 0 });
  customer.run(document.querySelector("#customer").value, placeOrder);
});
