/** What a bundler takes in place of the debug entry under the export condition `production`. */
import type { Variable } from "../../entries/index.js";
import "../../entries/index.js";
import type { Explanation } from "./explanation.js";

const NOTE = "This is a production build, which records nothing.";

export const explain = <T>(variable: Variable<T>): Explanation<T> => ({
  name: variable.name,
  value: variable.get(),
  reason: "unknown",
  hops: [],
  omittedHops: 0,
  notes: [NOTE],
  toString: () => NOTE,
});
