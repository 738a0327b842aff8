/** The tracing that the page, the worker and the backend have in common. */
import { AsyncContext } from "async-context-polyfill";
import { AsyncContextManager } from "async-context-polyfill/opentelemetry";
import { createPropagator } from "async-context-polyfill/propagation";
import { context, propagation, trace } from "@opentelemetry/api";
import { W3CTraceContextPropagator } from "@opentelemetry/core";
import { BasicTracerProvider } from "@opentelemetry/sdk-trace-base";

export const customer = new AsyncContext.Variable({ name: "customer" });

export const carryCustomer = (origins) =>
  createPropagator({
    variables: { customer: { variable: customer, parse: (text) => (text.length <= 40 ? text : undefined) } },
    origins,
  });

/** Calls `report` with each span that ends. A real app gives the provider an OTLP exporter in its place. */
export function startTracing(service, report) {
  const processor = {
    onStart: (span) => span.setAttribute("customer", customer.get()),
    onEnd(span) {
      const { traceId, spanId } = span.spanContext();
      const parentId = span.parentSpanContext?.spanId;
      report({ traceId, spanId, parentId, service, name: span.name, customer: span.attributes.customer });
    },
    async forceFlush() {},
    async shutdown() {},
  };
  context.setGlobalContextManager(new AsyncContextManager());
  propagation.setGlobalPropagator(new W3CTraceContextPropagator());
  trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [processor] }));
}

export const inSpan = (name, fn) =>
  trace.getTracer("example").startActiveSpan(name, async (span) => {
    try {
      return await fn();
    } finally {
      span.end();
    }
  });

/** Continues the trace that a request's headers name. */
export const continueTrace = (headers, name, fn) =>
  context.with(propagation.extract(context.active(), headers), () => inSpan(name, fn));

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
