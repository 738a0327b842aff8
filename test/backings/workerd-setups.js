const mainEntry = `(await import("async-context-polyfill")).AsyncContext`;

/** The ways to run in workerd. `load` is an expression that installs the package and gives `AsyncContext`. */
export const WORKERD_SETUPS = [
  { title: "with no flag", flags: [], backing: "patched", load: mainEntry },
  { title: "with nodejs_als", flags: ["nodejs_als"], backing: "patched", load: mainEntry },
  {
    title: "with nodejs_als and the engine's class",
    flags: ["nodejs_als"],
    backing: "engine",
    load: `(await import("async-context-polyfill/install"))
      .install({ AsyncLocalStorage: (await import("node:async_hooks")).AsyncLocalStorage }).AsyncContext`,
  },
  { title: "with nodejs_compat", flags: ["nodejs_compat"], backing: "engine", load: mainEntry },
];

export const STACKS_SETUP = {
  title: 'with no flag and preserve: "stacks"',
  flags: [],
  backing: "patched",
  load: `(await import("async-context-polyfill/install")).install({ preserve: "stacks" }).AsyncContext`,
};
