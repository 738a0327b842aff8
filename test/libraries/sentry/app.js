/** Runs in an iframe: one scenario on a real SDK, and a summary of what the SDK then gave its transport. */
import { overlapping, sequential } from "./scenarios.js";
import { tick } from "../support.js";

function summarize(event, nameOf) {
  return {
    text: event.exception?.values.at(-1).value?.replace(/.*: /, "") ?? event.message,
    route: event.transaction,
    trace: nameOf.trace(event.contexts.trace.trace_id),
    span: nameOf.span(event.contexts.trace.span_id),
    sampled: event.header?.sampled,
    level: event.level,
    user: event.user?.id,
    tags: { ...event.tags },
    extra: Object.keys(event.extra ?? {}),
    contexts: Object.keys(event.contexts),
    flags: event.contexts.flags?.values.map(({ flag }) => flag) ?? [],
    attachments: event.attachments,
    breadcrumbs: (event.breadcrumbs ?? []).map(({ category, message }) => category ?? message),
  };
}

export async function runScenario(Sentry, integrations, name) {
  const scenario = sequential[name] ?? overlapping[name];
  const [events, spans, started] = [[], [], []];

  function send([{ trace }, items]) {
    const attachments = items.flatMap(([{ filename }]) => filename ?? []);
    for (const [{ type }, item] of items) {
      if (type == "event") events.push({ ...item, header: trace, attachments });
      if (type == "span") spans.push(...(item.items ?? []));
      if (type == "transaction") spans.push({ ...item.contexts.trace, url: item.request.url }, ...item.spans);
    }
    return Promise.resolve({});
  }
  // Version 11 gives every route's span the same name, so routes are numbered.
  let routes = 0;
  function noteSpan(span) {
    const { op, attributes, description, name } = Sentry.spanToJSON(span);
    const isRoute = /^(pageload|navigation)$/.test(op ?? attributes?.["sentry.op"]);
    started.push({ ...span.spanContext(), name: isRoute ? `route ${routes++}` : (description ?? name) });
  }

  const tracing = { detectRedirects: false, idleTimeout: 25_000, enableLongTask: false, ...scenario.tracing };
  history.replaceState(null, "", "/start");
  Sentry.init({
    dsn: "http://key@127.0.0.1/1",
    release: "1",
    transport: () => ({ send, flush: async () => true }),
    tracesSampleRate: 1,
    integrations: (defaults) => [
      // Scenarios throw the same error from the same line several times.
      ...defaults.filter(({ name }) => name != "Dedupe"),
      ...integrations(scenario.integration),
      { name: "Names", setup: (client) => client.on("spanStart", noteSpan) },
      ...(scenario.tracing === false ? [] : [Sentry.browserTracingIntegration(tracing)]),
    ],
    ...scenario.options,
  });
  const firstTrace = Sentry.getCurrentScope().getPropagationContext().traceId;

  async function reported(count = 1) {
    for (const end = Date.now() + 10_000; events.length < count; await tick(5)) {
      if (Date.now() > end) throw new Error(`Sentry sent ${events.length} of ${count} events`);
    }
  }
  function navigate(path) {
    // Version 8 names a route after the URL before it has changed, so change it first where Sentry does not look.
    History.prototype.replaceState.call(history, null, "", path);
    history.pushState(null, "", path);
  }
  const report = (text) => void Sentry.captureException(new Error(text));
  const result = await scenario.run(Sentry, { reported, navigate, report });
  // This ends the span of the last route, which sends it.
  navigate("/end");
  await Sentry.flush(5000);

  const nameOf = {
    trace: (id) => started.find(({ traceId }) => traceId == id)?.name ?? (id == firstTrace ? "first" : "other"),
    span: (id) => started.find(({ spanId }) => spanId == id)?.name,
  };
  const sentSpans = spans.map((span) => ({
    name: nameOf.span(span.span_id),
    parent: nameOf.span(span.parent_span_id),
    trace: nameOf.trace(span.trace_id),
    url: span.url && new URL(span.url).pathname,
  }));
  return {
    result,
    events: events.map((event) => summarize(event, nameOf)),
    // The rest measure the page itself, and differ from one load to the next.
    spans: sentSpans.filter(({ name }) => /^(route|my) /.test(name)),
  };
}
