import { AsyncContextManager } from "async-context-polyfill/opentelemetry";
import { trace } from "@opentelemetry/api";
import { registerInstrumentations } from "@opentelemetry/instrumentation";
import { FetchInstrumentation } from "@opentelemetry/instrumentation-fetch";
import { UserInteractionInstrumentation } from "@opentelemetry/instrumentation-user-interaction";
import { WebTracerProvider } from "@opentelemetry/sdk-trace-web";
import { tracePanel } from "./trace-panel.js";

new WebTracerProvider({ spanProcessors: [tracePanel] }).register({ contextManager: new AsyncContextManager() });

registerInstrumentations({
  instrumentations: [
    new FetchInstrumentation({ ignoreUrls: [/\/sentry$/] }),
    new UserInteractionInstrumentation({
      eventNames: ["click", "submit"],
      // In spite of its name, this is the place to name a span. It would drop the span by returning true.
      shouldPreventSpanCreation(type, element, span) {
        span.updateName(`${type} ${element.textContent}`);
      },
    }),
  ],
});

export const tracer = trace.getTracer("shop");
