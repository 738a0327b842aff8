export const figure = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: value < 10 ? 2 : 3 });

export const formatRatio = (ratio) => (ratio === undefined ? "" : `${ratio.toFixed(2)}×`);

export function formatCell({ error, median, spread, wrong }) {
  if (error) return "failed";
  return `${figure(median)} ±${Math.round(spread * 100)}%${wrong ? " WRONG" : ""}`;
}

/** The names of the contenders that a runtime's results have. */
export const contendersOf = ({ rows }) => Object.keys(Object.values(rows)[0]);

/** What went wrong in a runtime: `{ contender, fault, rows }`, with like faults of a contender together. */
export function faultsOf({ rows }) {
  const faults = new Map();
  for (const [row, cells] of Object.entries(rows)) {
    for (const [contender, { error, wrong, reads }] of Object.entries(cells)) {
      const fault = error?.split("\n")[0] ?? (wrong && `${figure((wrong / reads) * 100)}% of reads were wrong`);
      if (!fault) continue;
      const key = `${contender} ${fault}`;
      if (!faults.has(key)) faults.set(key, { contender, fault, rows: [] });
      faults.get(key).rows.push(row);
    }
  }
  return [...faults.values()];
}

/** A Markdown table that also lines up in a terminal. Columns from `firstNumber` on are set to the right. */
export function table(lines, firstNumber = 1) {
  const widths = lines[0].map((_, column) => Math.max(3, ...lines.map((line) => line[column].length)));
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column < firstNumber ? "-" : ":"));
  const pad = (text, column) => text[column < firstNumber ? "padEnd" : "padStart"](widths[column]);
  return [lines[0], rule, ...lines.slice(1)].map((line) => `| ${line.map(pad).join(" | ")} |`).join("\n");
}
