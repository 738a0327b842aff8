import { createElement as h } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { inBatches } from "./batches.js";
import { lastCell, Table } from "./react-table.js";

// Outside the document, so that layout does not dilute the figure.
const container = document.createElement("div");
const root = createRoot(container);
let version = 0;

/** What a handler does: in a context of its own it awaits data, and then updates the page. */
export const update = inBatches(1, ({ variable, check }, id) =>
  variable.run(id, async () => {
    const next = await Promise.resolve(++version);
    flushSync(() => root.render(h(Table, { version: next, log: () => check(variable.get(), id) })));
    return container.firstChild.firstChild.lastChild.lastChild.textContent === lastCell(next) ? 1 : 0;
  }),
);
