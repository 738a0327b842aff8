import { CONTENDERS } from "./contenders.mjs";
import { ROWS } from "./rows.mjs";
import { isSound } from "./targets.mjs";

/** Shapes tell the series apart without their colours. */
const SERIES = {
  ours: '<circle r="5.5" fill="#0b62d6"/>',
  compiled: '<circle r="4.5" fill="#fff" stroke="#0b62d6" stroke-width="2"/>',
  zone: '<path d="M-5-5h10v10h-10z" fill="#c8500a"/>',
  "als-browser": '<path d="M0-6l6 11h-12z" fill="#6b7280"/>',
};

const [WIDTH, LEFT, RIGHT, TOP, LINE] = [760, 250, 724, 84, 32];

const text = (x, y, content, more = "") => `<text x="${x}" y="${y}" ${more}>${content}</text>`;
const marker = (name, x, y) => `<g transform="translate(${x.toFixed(1)} ${y})">${SERIES[name]}</g>`;

/** Each contender's time as a multiple of the time with no library, on a logarithmic axis. */
export function chart(title, { rows }) {
  const lines = ROWS.filter(({ name }) => rows[name]).map(({ name, title }) => ({
    title: title.replaceAll("`", ""),
    points: Object.keys(SERIES)
      .filter((contender) => isSound(rows[name][contender]))
      .map((contender) => ({ contender, ratio: rows[name][contender].median / rows[name].none.median })),
  }));
  const ratios = lines.flatMap(({ points }) => points.map(({ ratio }) => ratio));
  const [least, most] = [Math.min(1, ...ratios) / 1.2, Math.max(2, ...ratios) * 1.2];
  const xOf = (ratio) => LEFT + ((RIGHT - LEFT) * Math.log(ratio / least)) / Math.log(most / least);
  const bottom = TOP + lines.length * LINE;

  const legend = Object.keys(SERIES).map((name, index) => {
    const x = 26 + index * 170;
    return marker(name, x, 58) + text(x + 12, 62, CONTENDERS.find((it) => it.name === name).title);
  });
  const stripes = lines.map((_, index) =>
    index % 2 ? "" : `<path d="M12 ${TOP + index * LINE}h${WIDTH - 24}v${LINE}H12z" fill="#f3f5f8"/>`,
  );
  const ticks = [0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10000]
    .filter((tick) => tick >= least && tick <= most)
    .map((tick) => {
      const x = xOf(tick).toFixed(1);
      const rule = `<path d="M${x} ${TOP}V${bottom}" stroke="${tick === 1 ? "#1f2937" : "#d5dae1"}"/>`;
      return rule + text(x, bottom + 18, `${tick}×`, 'text-anchor="middle"');
    });
  const plotted = lines.map(({ title, points }, index) => {
    const y = TOP + (index + 0.5) * LINE;
    // Each series has a height of its own, so that equal times do not hide one another.
    const yOf = (contender) => y + (Object.keys(SERIES).indexOf(contender) - 1.5) * 5;
    return text(20, y + 4, title) + points.map((it) => marker(it.contender, xOf(it.ratio), yOf(it.contender))).join("");
  });
  const heading = `${title}: time as a multiple of the time with no library`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 34}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="#1f2937">`,
    `<title>${heading}</title>`,
    '<rect width="100%" height="100%" rx="8" fill="#fff"/>',
    text(20, 30, heading, 'font-size="14" font-weight="600"'),
    ...[legend, stripes, ticks, plotted].flat().filter(Boolean),
    "</svg>\n",
  ].join("\n");
}
