/** Gives page loads and navigations to the whole page, whichever task starts or ends them. */
import { openSpans, routeSpans } from "./fork.js";
import { activeSpanOf, type Client } from "./sdk.js";
import type { Tasks } from "./tasks.js";

const ROUTE_HOOKS = ["startPageLoadSpan", "startNavigationSpan"];

export function followRoutes(client: Client, { page, variable }: Tasks): void {
  client.on("spanStart", (span) => openSpans.add(span));
  client.on("spanEnd", (span) => openSpans.delete(span));

  /**
   * A route's span ends on a timer that its last child started, and so in that child's task. As it ends, it stores the
   * trace's sampling decision on the current scope, which has to be the page's.
   */
  function adoptRouteSpan(): void {
    const span = activeSpanOf(page.current.scope);
    if (!span || routeSpans.has(span)) return;
    routeSpans.add(span);
    const { end } = span;
    span.end = (...args) => variable.run(page, () => end.apply(span, args));
  }

  const { emit } = client;
  client.emit = (hook, ...args) => {
    if (!ROUTE_HOOKS.includes(hook)) return emit.call(client, hook, ...args);
    const { current } = variable.get()!;
    // Version 8 has already put the new trace on the task's scope. Later versions make it in the hook.
    if (current.hasOwnTrace && !(args[1] as { isRedirect?: boolean } | undefined)?.isRedirect) {
      page.current.scope._propagationContext = current.scope._propagationContext;
    }
    // The SDK names the route after the hook has returned, on the task's scope.
    for (const fork of current.chain) fork.hasNavigated = true;
    variable.run(page, () => emit.call(client, hook, ...args));
    adoptRouteSpan();
  };
}
