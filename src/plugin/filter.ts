import { isAbsolute, resolve } from "node:path";
import { OWN_FILES, slashes } from "./files.js";
import type { Pattern, Settings } from "./options.js";
import { dependencyOfUnplugin } from "./peers.js";

/** Bundlers match patterns against a module's id, which may have a query after the path. */
function withQueries(patterns: Pattern[]): Pattern[] {
  return patterns.flatMap<Pattern>((pattern) =>
    typeof pattern == "string"
      ? [pattern, pattern + "[?]*"]
      : new RegExp(
          pattern.source.replace(/\\.|\[(?:\\.|[^\]])*\]|\$/gs, (token) => (token == "$" ? "(?:\\?.*)?$" : token)),
          pattern.flags.replace(/[gy]/g, ""),
        ),
  );
}

/** The options as a hook's filter. This package's own async code is part of every app, so `include` always has it. */
export const filterOf = ({ include, exclude }: Settings): { id: { include: Pattern[]; exclude: Pattern[] } } => ({
  id: {
    include: include.length ? [...withQueries(include), new RegExp(OWN_FILES)] : [],
    exclude: withQueries(exclude),
  },
});

function matcherOfPattern(pattern: Pattern): (id: string) => boolean {
  if (typeof pattern != "string") return (id) => pattern.test(id);
  const glob = pattern.startsWith("**") || isAbsolute(pattern) ? pattern : resolve(pattern);
  return dependencyOfUnplugin("picomatch")(slashes(glob), { dot: true });
}

/** The filter as a function, for the bundlers that take no filter. It decides as Rollup's own does. */
export function matcherOf(settings: Settings): (id: string) => boolean {
  const { include, exclude } = filterOf(settings).id;
  const [included, excluded] = [include.map(matcherOfPattern), exclude.map(matcherOfPattern)];
  return (id) => {
    const accepts = (matches: (id: string) => boolean): boolean => matches(slashes(id));
    return !excluded.some(accepts) && (included.length == 0 || included.some(accepts));
  };
}
