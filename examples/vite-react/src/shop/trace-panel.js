/** A span processor that lists each request under the first span of its trace. A real app would export them instead. */
import { SpanKind } from "@opentelemetry/api";

const MOST_TRACES = 100;

const traces = new Map();

function listOf(trace) {
  if (!trace.list) {
    trace.list = document.createElement("ul");
    const item = document.createElement("li");
    item.append(Object.assign(document.createElement("strong"), { textContent: trace.root.name }), trace.list);
    item.dataset.trace = trace.root.spanContext().traceId;
    document.getElementById("traces").prepend(item);
  }
  return trace.list;
}

export const tracePanel = {
  onStart(span) {
    const { traceId } = span.spanContext();
    if (!traces.has(traceId)) traces.set(traceId, { root: span });
    if (span.kind == SpanKind.CLIENT) {
      const url = span.attributes["url.full"] ?? span.attributes["http.url"];
      const item = Object.assign(document.createElement("li"), { textContent: new URL(url).pathname });
      listOf(traces.get(traceId)).append(item);
    }
    if (traces.size <= MOST_TRACES) return;
    const [[oldestId, oldest]] = traces;
    oldest.list?.parentElement.remove();
    traces.delete(oldestId);
  },
  onEnd() {},
  async forceFlush() {},
  async shutdown() {},
};
