import { ROWS } from "./rows.mjs";

const timesFaster = (factor, than) => ({ than, speed: true, holds: (ratio) => ratio >= factor });
const atMost = (factor, than) => ({ than, speed: false, holds: (ratio) => ratio <= factor });
const fasterThanZone = { than: "zone", speed: true, holds: (ratio) => ratio > 1 };

/** Each compares contender `of` with `than` on the rows of some kinds, by speed or by time. */
const TARGETS = [
  { goal: "10 times zone.js's speed", kinds: ["awaits"], of: "ours", ...timesFaster(10, "zone") },
  { goal: "5 times zone.js's speed", kinds: ["request"], of: "ours", ...timesFaster(5, "zone") },
  { goal: "at most twice zone.js's time", kinds: ["run"], of: "ours", ...atMost(2, "zone") },
  { goal: "faster than zone.js", kinds: ["other", "app"], of: "ours", ...fasterThanZone },
  {
    goal: "compiled, at most 1.5 times the time with no library",
    kinds: ["awaits"],
    of: "compiled",
    ...atMost(1.5, "none"),
  },
  { goal: "at most 1.1 times the time with no library", kinds: ["app"], of: "ours", ...atMost(1.1, "none") },
  {
    goal: "engine backing, at most 1.2 times AsyncLocalStorage's time",
    runtime: "workerd",
    of: "engine",
    ...atMost(1.2, "als"),
  },
];

export const isSound = (cell) => !cell.error && !cell.wrong;

/** The verdict on each target whose two contenders were measured. A time with wrong reads meets no target. */
export function judge(runtimes) {
  return TARGETS.flatMap(({ goal, runtime = "chromium", kinds, of, than, speed, holds }) =>
    ROWS.filter(({ kind }) => kinds?.includes(kind) ?? true).flatMap(({ name: row }) => {
      const { [of]: subject, [than]: reference } = runtimes[runtime]?.rows[row] ?? {};
      if (!subject || !reference) return [];
      if (!isSound(subject)) return { goal, runtime, row, verdict: "missed" };
      if (!isSound(reference)) return { goal, runtime, row, verdict: "not comparable" };
      const ratio = speed ? reference.median / subject.median : subject.median / reference.median;
      return { goal, runtime, row, ratio, verdict: holds(ratio) ? "met" : "missed" };
    }),
  );
}
