import { AsyncContext } from "async-context-polyfill";

export const requestId = new AsyncContext.Variable({ name: "requestId" });

/** Writes one line of JSON, with the id of the request on whose behalf it is called. */
export function log(message, fields) {
  console.log(JSON.stringify({ requestId: requestId.get(), message, ...fields }));
}
