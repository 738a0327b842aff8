import { createElement as h, Suspense, use } from "react";
import { renderToReadableStream } from "react-dom/server";
import { inBatches, overlapping } from "./batches.js";
import { lastCell, Table } from "./react-table.js";

const Loaded = ({ data, log }) => h(Table, { version: use(data), log });
const load = async (id) => id;

/** Ten pages at once, each suspended on its data and read to the end. */
export const stream = inBatches(10, ({ variable, check }) =>
  overlapping(10, variable, async (id) => {
    const log = () => check(variable.get(), id);
    const page = h("main", null, h(Suspense, { fallback: "Loading" }, h(Loaded, { data: load(id), log })));
    const html = await new Response(await renderToReadableStream(page)).text();
    log();
    return html.includes(`${lastCell(id)}<`) ? 1 : 0;
  }),
);
