import { APPS, PACES } from "./rows.mjs";
import { geometricMean } from "./statistics.mjs";

// Each figure is NaN where a row or a contender that it needs was not measured.
const ratio = (rows, row, contender, than = "none") => rows[row]?.[contender] / rows[row]?.[than];
const appRatios = (rows, pace, contender) => APPS.map((app) => ratio(rows, `${pace}/${app}`, contender));
export const meanOfApps = (rows, pace, contender) => geometricMean(appRatios(rows, pace, contender));

const growth = (rows, kind) => (10 * rows[`${kind}/tenfold`]?.ours) / rows[`${kind}/usual`]?.ours;

/** What is measured in a runtime's rows, and the most that it may be there. */
const TARGETS = [
  ...Object.keys(PACES).flatMap((pace) => [
    {
      goal: `apps, ${pace}: times no library`,
      figure: (rows) => meanOfApps(rows, pace, "ours"),
      most: { chromium: 1.03, webkit: 1.1 },
    },
    {
      goal: `apps, ${pace}: the worst app`,
      figure: (rows) => Math.max(...appRatios(rows, pace, "ours")),
      most: { chromium: 1.1 },
    },
    {
      goal: `apps, ${pace}: times zone.js`,
      figure: (rows) => meanOfApps(rows, pace, "ours") / meanOfApps(rows, pace, "zone"),
      most: { firefox: 1 },
    },
    {
      goal: `apps, ${pace}, compiled: times no library`,
      figure: (rows) => meanOfApps(rows, pace, "compiled"),
      most: { chromium: 1.05, firefox: 1.05, webkit: 1.05 },
    },
    {
      goal: `apps, ${pace}, preserve "stacks": times the default`,
      figure: (rows) => meanOfApps(rows, pace, "stacks") / meanOfApps(rows, pace, "ours"),
      most: { chromium: 1.03, firefox: 1.03, webkit: 1.03 },
    },
    {
      goal: `React app, ${pace}: with the React entry, times without`,
      figure: (rows) => ratio(rows, `${pace}/react`, "react", "ours"),
      most: { chromium: 1.02, firefox: 1.02, webkit: 1.02 },
    },
  ]),
  {
    goal: "one click in its own task: µs added",
    figure: (rows) => rows.click?.ours - rows.click?.none,
    most: { chromium: 5, firefox: 30, webkit: 10 },
  },
  {
    goal: "synchronous run: times zone.js",
    figure: (rows) => ratio(rows, "run", "ours", "zone"),
    most: { chromium: 2, firefox: 10, webkit: 10 },
  },
  { goal: "10 times the contexts: time", figure: (rows) => growth(rows, "suspended"), most: { chromium: 11 } },
  { goal: "10 times the contexts: memory", figure: (rows) => growth(rows, "memory"), most: { chromium: 11 } },
];

/** The verdict on each target that the results have the figures for. */
export const judge = (runtimes) =>
  TARGETS.flatMap(({ goal, figure, most }) =>
    Object.entries(most).flatMap(([runtime, limit]) => {
      const value = figure(runtimes[runtime]?.rows ?? {});
      return Number.isNaN(value) ? [] : { goal, runtime, value, limit, met: value <= limit };
    }),
  );
