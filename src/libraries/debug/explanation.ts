import { AsyncContext, type Variable } from "../../entries/index.js";

/** One asynchronous step between a `run` and a read. */
export interface Hop {
  /** Such as `"await"`, `"then"`, `"setTimeout"` or `"load event"`. `"unseen"` stands for steps that left no trace. */
  kind: string;
  /** The line that began the step, in the format of the engine's stack traces. Absent where script cannot see it. */
  site?: string;
}

export interface Explanation<T> {
  /** The variable's name. */
  name: string;
  value: T | undefined;
  /**
   * `"run"` if a `run` set the value. For a default, `"no-run"`, `"empty-event"` or `"depth-limit"`.
   * `"unknown"` where only the value can be seen.
   */
  reason: "run" | "no-run" | "empty-event" | "depth-limit" | "unknown";
  /** The `run` that set the value, or whose value the depth limit has lost. */
  run?: {
    stack: string[];
    /** Whether the call has returned. The asynchronous work that it began may go on. */
    hasEnded: boolean;
    endedMsAgo?: number;
  };
  /** The steps since that `run` or that event, oldest first. */
  hops: Hop[];
  /** How many earlier steps are not in `hops`, which keeps only the latest. */
  omittedHops: number;
  /** Sentences on why the value is the default, and on what cannot be seen here. */
  notes: string[];
  /** All of the above, as several lines of text. */
  toString(): string;
}

type Facts<T> = Omit<Explanation<T>, "toString">;

const MOST_VALUE_CHARACTERS = 80;

/** It calls none of the value's own code, such as a getter or `toString`. */
function describeValue(value: unknown): string {
  if (typeof value == "function") return "a function";
  if (typeof value == "object" && value) return "an object";
  const text = typeof value == "string" ? JSON.stringify(value) : String(value);
  return text.length > MOST_VALUE_CHARACTERS ? `${text.slice(0, MOST_VALUE_CHARACTERS)}…` : text;
}

function describeHop({ kind, site }: Hop): string {
  if (kind == "unseen") return "steps that could not be seen";
  return site ? `${kind} at ${site}` : `${kind}, whose call site could not be seen`;
}

function describe({ name, value, reason, run, hops, omittedHops, notes }: Facts<unknown>): string {
  const isDefault = reason != "run" && reason != "unknown";
  const lines = [`${name || "The variable"} is ${describeValue(value)}${isDefault ? ", its default" : ""}.`, ...notes];
  if (run) {
    const state = run.hasEnded ? `returned ${run.endedMsAgo} ms ago` : "has not returned yet";
    lines.push(`${isDefault ? "The lost value" : "It"} was set by a run that ${state}:`);
    lines.push(...run.stack.map((line) => `    at ${line}`));
  }
  if (hops.length) lines.push("The steps since then, oldest first:");
  if (omittedHops) lines.push(`    ${omittedHops} earlier steps`);
  return [...lines, ...hops.map((hop) => `    ${describeHop(hop)}`)].join("\n");
}

/** A browser's console shows the fields. The consoles of Node and workerd show the text. */
export function explanationOf<T>(facts: Facts<T>): Explanation<T> {
  const text = { value: () => describe(facts) };
  return Object.defineProperties(facts, { toString: text, [Symbol.for("nodejs.util.inspect.custom")]: text });
}

export function checkVariable(variable: unknown): void {
  if (!(variable instanceof AsyncContext.Variable)) throw new TypeError("explain needs an AsyncContext.Variable");
}

export function valueOnly<T>(variable: Variable<T>, note: string): Explanation<T> {
  checkVariable(variable);
  const { name } = variable;
  return explanationOf({ name, value: variable.get(), reason: "unknown", hops: [], omittedHops: 0, notes: [note] });
}
