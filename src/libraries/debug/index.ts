/** For development: explains reads, and warns of the polyfill's silent limits. docs/debug.md has the details. */
import { type Registration, registrationOf } from "../../base/registry.js";
import "../../entries/index.js";
import type { Variable } from "../../entries/index.js";
import { type Explanation, valueOnly } from "./explanation.js";
import { startDebugging } from "./start.js";

export type { Explanation, Hop } from "./explanation.js";

/** All copies of this entry share one explainer, which the first of them leaves on the installation. */
const installation: (Registration & { debug?: ReturnType<typeof startDebugging> }) | undefined =
  registrationOf(globalThis);
const explainer = installation && (installation.debug ??= startDebugging(installation));

/** Tells what `variable` reads here, where that value was set and how it got here, or why it is the default. */
export function explain<T>(variable: Variable<T>): Explanation<T> {
  if (explainer) return explainer(variable);
  return valueOnly(variable, "This runtime has an AsyncContext of its own, which shows script only the value.");
}
