import type { Outcome } from "./model.js";
import type { TestFile } from "./suite.js";

const has = (text: string, part: string) => text.toLowerCase().includes(part.toLowerCase());

/** A filter selects the files whose path has it. One that no path has selects tests by name, which only running shows. */
export function applyFilters(tests: TestFile[], filters: string[]) {
  // A shell completes a path with the suite's folder in front, and on Windows with backslashes.
  const inPath = ({ path }: TestFile, filter: string) =>
    has(path, filter.replaceAll("\\", "/").replace(/^.*wpt-style-tests\//, ""));
  const names = filters.filter((filter) => !tests.some((file) => inPath(file, filter)));
  const isWhole = (file: TestFile) => !filters.length || filters.some((filter) => inPath(file, filter));
  return {
    files: names.length ? tests : tests.filter(isWhole),
    select(file: TestFile, outcomes: Outcome[]): Outcome[] {
      if (isWhole(file)) return outcomes;
      const isNamed = ({ test }: Outcome) => names.some((name) => has(test ?? "", name));
      return outcomes.some(isNamed) ? outcomes.filter((outcome) => outcome.test === null || isNamed(outcome)) : [];
    },
  };
}
