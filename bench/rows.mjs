export const BROWSERS = ["chromium", "firefox", "webkit"];
export const RUNTIMES = [...BROWSERS, "workerd"];

export const APPS = ["dom", "web-components", "lit", "react", "vue", "jquery"];

/** How the apps are driven. A burst is Speedometer's way, and one interaction in each task is a person's. */
export const PACES = { burst: { items: 100, perTask: 100 }, single: { items: 25, perTask: 1 } };

const scale = {
  file: "suspended",
  without: ["noise", "compiled", "plugin", "stacks", "zone"],
  runtimes: ["chromium"],
  share: 1 / 4,
};

/**
 * A row calls the export `work` of `work/<file>.js` with its `options` and its `app`. Unless it says otherwise, it runs
 * in each browser, `without` no contender, for all the rounds; a steady one takes a `share` of them.
 */
export const ROWS = [
  ...Object.entries(PACES).flatMap(([pace, options]) =>
    APPS.map((app) => ({ name: `${pace}/${app}`, file: "todos", work: "todos", options, app })),
  ),
  { name: "click", file: "calls", work: "click", share: 1 / 2 },
  { name: "run", file: "calls", work: "run", share: 1 / 2 },
  {
    name: "jobs",
    file: "calls",
    work: "jobs",
    share: 1 / 2,
    without: ["noise", "ours", "compiled", "plugin", "stacks", "zone"],
  },
  { name: "await", file: "calls", work: "awaits", share: 1 / 2 },
  { name: "then", file: "calls", work: "thens", share: 1 / 2 },
  { name: "suspended/usual", work: "time", options: { count: 10_000 }, ...scale },
  { name: "suspended/tenfold", work: "time", options: { count: 100_000 }, ...scale },
  { name: "memory/usual", work: "memory", options: { count: 10_000 }, ...scale },
  { name: "memory/tenfold", work: "memory", options: { count: 100_000 }, ...scale },
  { name: "hono", file: "hono", work: "route", runtimes: ["workerd"], share: 1 / 2 },
].map((row) => ({ runtimes: BROWSERS, share: 1, ...row }));
