const EVERYWHERE = ["chromium", "firefox", "webkit", "workerd"];

/** Each row is the export `work` of `work/<file>.js`. `kind` chooses its targets; `unit` is what a figure is the time of. */
export const ROWS = [
  ["await-call", "awaits", "await", "awaits", "awaitCall", "`await` an async function, in a loop"],
  ["await-primitive", "awaits", "await", "awaits", "awaitPrimitive", "`await` a primitive, in a loop"],
  ["await-contexts", "awaits", "await", "awaits", "awaitAcrossContexts", "`await` across 100 contexts"],
  ["await-outside", "awaits", "await", "awaits", "awaitOutside", "`await` outside any context"],
  ["then", "other", "link", "promises", "thenChain", "`then` chain"],
  ["all", "other", "call", "promises", "promiseAll", "`Promise.all` of ten"],
  ["run", "run", "call", "variables", "run", "synchronous `run`"],
  ["get-1", "other", "read", "variables", "getAmongOne", "`get`, 1 variable"],
  ["get-100", "other", "read", "variables", "getAmongHundred", "`get`, 100 variables"],
  ["timers", "other", "timer", "hosts", "timers", "`setTimeout`"],
  ["events", "other", "event", "hosts", "events", "`dispatchEvent`"],
  ["request", "request", "request", "request", "request", "request-shaped mix"],
  ["hono", "app", "request", "hono", "route", "Hono router"],
  ["react-dom", "app", "render", "react-dom", "update", "React, update in the DOM", ["chromium", "firefox", "webkit"]],
  ["react-stream", "app", "render", "react-stream", "stream", "React, render to a stream", ["workerd"]],
].map(([name, kind, unit, file, work, title, runtimes = EVERYWHERE]) => ({
  name,
  kind,
  unit,
  file,
  work,
  title,
  runtimes,
}));

export const RUNTIMES = EVERYWHERE;
