/** The cases that hold in every runtime, under the name of their entry. */
import asyncHooks from "./async-hooks/async-hooks.cases.js";
import streams from "./async-hooks/streams.cases.js";
import context from "./context/all.cases.js";
import emitters from "./opentelemetry/emitters.cases.js";
import opentelemetry from "./opentelemetry/opentelemetry.cases.js";
import differential from "./propagation/differential.cases.js";
import gateway from "./propagation/gateway.cases.js";
import incoming from "./propagation/incoming.cases.js";
import outgoing from "./propagation/outgoing.cases.js";
import redirects from "./propagation/redirects.cases.js";
import { under } from "./support.js";
import thenables from "./thenables/thenables.cases.js";

export default {
  ...under("/async-hooks", asyncHooks, streams),
  ...under("/context", context),
  ...under("/opentelemetry", opentelemetry, emitters),
  // What a browser does at a redirect is in propagation/page.cases.js.
  ...under("/propagation", incoming, outgoing, gateway, globalThis.document ? {} : { ...redirects, ...differential }),
  ...under("/thenables", thenables),
};
