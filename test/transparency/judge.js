/** Holds a run's differences against the known ones, and prints the rest by cause. */
import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import { KNOWN } from "./known.js";

const linesOf = (text) => text?.split("\n") ?? ["(not probed)"];

/** The two logs, less the lines with which both begin and end. */
function core({ expected, actual }) {
  const [left, right] = [linesOf(expected), linesOf(actual)];
  while (left.length && left[0] === right[0]) [left, right].forEach((lines) => lines.shift());
  while (left.length && left.at(-1) === right.at(-1)) [left, right].forEach((lines) => lines.pop());
  return [left, right];
}

const covers = ({ member, probe = /./ }, difference) => member.test(difference.member) && probe.test(difference.probe);

/** The entries that account for a difference between them, or none if any part of it is unknown. */
function explanationOf(difference, known) {
  const entries = known.filter((entry) => covers(entry, difference));
  const whole = entries.filter(({ lines }) => !lines);
  if (whole.length) return whole;
  const areEqualWithout = (excused) => {
    const rest = (text) => `${linesOf(text).filter((line) => line && !excused.some(({ lines }) => lines.test(line)))}`;
    return rest(difference.expected) == rest(difference.actual);
  };
  if (!areEqualWithout(entries)) return [];
  return entries.filter((entry) => !areEqualWithout(entries.filter((other) => other !== entry)));
}

const few = (set) => [...set].slice(0, 4).join("; ") + (set.size > 4 ? `; and ${set.size - 4} more` : "");

/** One fault shows in many probes, so those that differ in the same lines are told once. */
function report(differences) {
  const causes = new Map();
  for (const difference of differences) {
    const [left, right] = core(difference).map((lines) => lines.join(" / ").slice(0, 400));
    const text = `    engine:   ${left}\n    polyfill: ${right}`;
    const key = text.replaceAll(/\w+(?=\(\)\s+\{)/g, "");
    if (!causes.has(key)) causes.set(key, { text, members: new Set(), probes: new Set() });
    const { member, probe, passes } = difference;
    causes.get(key).members.add(member);
    causes.get(key).probes.add(passes.length == 1 ? `${probe}, ${passes}` : probe);
  }
  return [...causes.values()]
    .map(({ text, members, probes }) => `${few(members)}\n  ${few(probes)}\n${text}`)
    .join("\n");
}

/** `results` are those of the members and of the stories, in one runtime and one set-up. */
export function judge({ runtime, setup }, results) {
  const differences = results.flatMap((result) => result.differences);
  if (process.env.DIFFERENCES)
    appendFileSync(process.env.DIFFERENCES, JSON.stringify({ runtime, setup, differences }) + "\n");

  const known = KNOWN.filter(
    ({ runtimes }) => runtimes?.some((name) => name == runtime || name == `${runtime}/${setup}`) ?? true,
  );
  const explanations = differences.map((difference) => explanationOf(difference, known));
  const unknown = differences.filter((_, index) => !explanations[index].length);
  // The other set-ups make fewer calls.
  const due = known.filter(({ runtimes }) => setup == "default" || runtimes?.includes(`${runtime}/${setup}`));
  const gone = due.filter((entry) => !entry.dependsOnJit && !explanations.flat().includes(entry));
  const complaints = [
    ...results.flatMap(({ faulty }) => faulty).map((text) => `With no polyfill, the test itself fails: ${text}`),
    ...gone.map(({ docs }) => `This known difference is gone. Take it out of known.js and docs/limits.md: ${docs}`),
    ...(unknown.length ? [`${unknown.length} probes differ:\n${report(unknown)}`] : []),
  ];
  if (complaints.length) assert.fail(complaints.join("\n"));
}
