/** A glob, relative to the working directory, or a regular expression. Both are matched against a file's path. */
export type Pattern = string | RegExp;

export interface PluginOptions {
  /** The files to compile. By default every script, dependencies too. */
  include?: Pattern | readonly Pattern[];
  /** The files to leave as they are, even where `include` matches. */
  exclude?: Pattern | readonly Pattern[];
  /** `false` installs the polyfill without its await tracker. For apps in which all async code is compiled. */
  tracker?: boolean;
  /**
   * `true` lets `/errors` see everything that a compiled async function throws. Each such function then catches its
   * error and throws it again, so a debugger that pauses on uncaught errors stops at the function's end.
   */
  errors?: boolean;
}

export interface Settings {
  include: Pattern[];
  exclude: Pattern[];
  tracker: boolean;
  errors: boolean;
}

function refuse(reason: string): never {
  throw new TypeError("async-context-polyfill/plugin: " + reason);
}

function patterns(name: string, value: unknown = []): Pattern[] {
  const list: unknown[] = [value].flat();
  if (list.some((pattern) => typeof pattern == "function")) {
    refuse(`${name} must be a glob, a regular expression or an array of them; it cannot be a function`);
  }
  if (!list.every((pattern) => (typeof pattern == "string" && pattern) || pattern instanceof RegExp)) {
    refuse(`${name} must be a glob, a regular expression or an array of them`);
  }
  return list as Pattern[];
}

export function settingsOf(options: PluginOptions = {}): Settings {
  if (typeof options != "object" || !options || Array.isArray(options)) refuse("options must be an object");
  if ("then" in options) refuse("options must be an object, not a promise; await it first");
  const { include, exclude, tracker = true, errors = false, ...unknown } = options;
  for (const key in unknown) refuse(`unknown option "${key}"; known: include, exclude, tracker, errors`);
  if (typeof tracker != "boolean") refuse("tracker must be true or false");
  if (typeof errors != "boolean") refuse("errors must be true or false");
  return { include: patterns("include", include), exclude: patterns("exclude", exclude), tracker, errors };
}
