import { createElement as h } from "react";

const ITEMS = Array.from({ length: 50 }, (_, index) => index);

function Row({ item, version }) {
  return h("tr", null, h("th", null, `item ${item}`), h("td", { className: "count" }, `${item} of ${version}`));
}

/** Fifty rows, whose text all changes with `version`. It reads the context once, through `log`. */
export function Table({ version, log }) {
  log();
  const rows = ITEMS.map((item) => h(Row, { key: item, item, version }));
  return h("table", null, h("tbody", null, rows));
}

export const lastCell = (version) => `49 of ${version}`;
