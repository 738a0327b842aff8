import "async-context-polyfill";
import { explain } from "async-context-polyfill/debug";
import { createStores, OPERATIONS, recorder, sleep } from "./public/shared.js";

import polyfill from "async-context-polyfill/dist/async-context.min.js" with { type: "text" };
import debug from "async-context-polyfill/dist/debug.js" with { type: "text" };
import html from "./public/index.html" with { type: "text" };
import page from "./public/page.js" with { type: "text" };
import shared from "./public/shared.js" with { type: "text" };
import style from "./public/style.css" with { type: "text" };
import timeline from "./public/timeline.js" with { type: "text" };

const FILES = new Map([
  ["/", [html, "text/html"]],
  ["/style.css", [style, "text/css"]],
  ["/async-context.min.js", [polyfill, "text/javascript"]],
  ["/debug.js", [debug, "text/javascript"]],
  ["/page.js", [page, "text/javascript"]],
  ["/shared.js", [shared, "text/javascript"]],
  ["/timeline.js", [timeline, "text/javascript"]],
]);

// Every request of this worker shares these.
const stores = createStores(explain);

async function* chunks() {
  yield await sleep(80);
  yield await sleep(80);
}

/** The worker's part of an operation. It is not told which: each step asks the store. */
async function work(store) {
  const steps = [];
  const read = recorder(store, Date.now(), (step) => steps.push(step));

  await sleep(130);
  read("await");

  await Promise.all([sleep(60), sleep(150)]);
  read("all");

  for await (const chunk of chunks()) void chunk;
  read("for await");

  return Response.json(steps);
}

export default {
  fetch(request) {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname === "/work") {
      const store = stores.get(searchParams.get("store"));
      const operation = searchParams.get("operation");
      if (!store) return new Response(`store must be one of: ${[...stores.keys()]}`, { status: 400 });
      if (!OPERATIONS.includes(operation))
        return new Response(`operation must be one of: ${OPERATIONS}`, { status: 400 });
      return store.run(operation, () => work(store));
    }
    if (!FILES.has(pathname)) return new Response("Not found", { status: 404 });
    const [body, type] = FILES.get(pathname);
    return new Response(body, { headers: { "content-type": `${type}; charset=utf-8` } });
  },
};
