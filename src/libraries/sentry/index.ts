/** Keeps the scopes of Sentry's SDK in an `AsyncContext.Variable`. */
import { IN_BROWSER } from "../../base/probes.js";
import { attributeFailures } from "./failures.js";
import { sampleFrames, withoutOurFrames } from "./frames.js";
import { followRoutes } from "./routes.js";
import { type Client, carrierOf, type Strategy } from "./sdk.js";
import { createTasks, type Tasks } from "./tasks.js";

/** What `Sentry.init` takes in `integrations`. */
export interface SentryIntegration {
  name: string;
  setup(client: { getOptions(): object }): void;
}

export interface SentryIntegrationOptions {
  /**
   * Whether each span is a child of its root span, rather than of the span that it was started in. The default is
   * `false`. Before version 11, the SDK does not reveal that `Sentry.init` was given this option, so give it here.
   */
  parentSpanIsAlwaysRootSpan?: boolean;
}

/** A page that calls `Sentry.init` again gets a new client, and keeps its strategy. */
const tasksByStrategy = new WeakMap<Strategy, Tasks>();
const knownClients = new WeakSet<Client>();

/** Gives each task its own scopes and active span, across `await`. An SDK that has a strategy of its own keeps it. */
export function asyncContextIntegration({
  parentSpanIsAlwaysRootSpan,
}: SentryIntegrationOptions = {}): SentryIntegration {
  if (IN_BROWSER) sampleFrames();
  return {
    name: "AsyncContext",
    setup(client: Client) {
      const carrier = carrierOf(client);
      // A throw here would leave the page with no error reports at all.
      if (!carrier) return console.warn("asyncContextIntegration works only in Sentry.init(), of version 8 or later");
      if (knownClients.has(client)) return;
      knownClients.add(client);

      const options = client.getOptions();
      if (options.stackParser) options.stackParser = withoutOurFrames(options.stackParser);
      // The browser's SDK turns this on by default, because its own strategy cannot tell a span's true parent.
      const isExplicit = options._metadata?.optionsSetByUser?.includes("parentSpanIsAlwaysRootSpan");
      options.parentSpanIsAlwaysRootSpan =
        parentSpanIsAlwaysRootSpan ?? (isExplicit ? options.parentSpanIsAlwaysRootSpan : false);

      const tasks = carrier.acs ? tasksByStrategy.get(carrier.acs) : createTasks(carrier);
      if (!tasks) return;
      tasksByStrategy.set((carrier.acs = tasks.strategy), tasks);
      followRoutes(client, tasks);
      attributeFailures(client, tasks);
    },
  };
}
