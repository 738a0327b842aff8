import { AsyncContext } from "async-context-polyfill";

/** The click that the running code belongs to. */
export const click = new AsyncContext.Variable({ defaultValue: "no click" });

/** Writes what `step` reads into the page. It goes around React, so that the report is no update itself. */
export function report(step) {
  const line = Object.assign(document.createElement("li"), { textContent: `${step}: ${click.get()}` });
  document.getElementById("reads").append(line);
}
