const MOST_REMEMBERED = 1000;

/** Each is a section of docs/debug.md. */
type Section = "depth-limit" | "replaced-promise" | "replaced-scheduler" | "late-load" | "async-stacks";

const warned = new Set<string>();

/** Warns once for each cause and call site. After a thousand warnings it is silent, so that the set stays bounded. */
export function warn(section: Section, cause: string, remedy: string, site?: string): void {
  const key = `${cause} ${site}`;
  if (warned.has(key) || warned.size >= MOST_REMEMBERED) return;
  warned.add(key);
  const where = site ? `\n    at ${site}` : "";
  console.warn(`async-context-polyfill: ${cause} ${remedy} See docs/debug.md#${section}${where}`);
}
