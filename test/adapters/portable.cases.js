import asyncHooks from "./async-hooks.cases.js";
import incoming from "./incoming.cases.js";
import opentelemetry from "./opentelemetry.cases.js";
import outgoing from "./outgoing.cases.js";

export default { ...asyncHooks, ...opentelemetry, ...outgoing, ...incoming };
