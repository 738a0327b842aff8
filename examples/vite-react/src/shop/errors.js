import { asyncContextIntegration } from "async-context-polyfill/sentry";
import * as Sentry from "@sentry/browser";

// The example's own server stands in for Sentry, and prints what it gets.
Sentry.init({
  dsn: `http://key@${location.host}/1`,
  tunnel: "/sentry",
  integrations: [asyncContextIntegration()],
});

/** Tells Sentry each route that the router opens. */
export function reportRoutes(router) {
  const report = ({ matches }) => Sentry.getCurrentScope().setTransactionName(matches.at(-1).route.path ?? "/");
  report(router.state);
  router.subscribe(report);
}
