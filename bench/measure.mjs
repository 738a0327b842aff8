import { openRealm } from "./realms.mjs";
import { lowerQuartile } from "./statistics.mjs";

/** One contender's cost of one operation, in microseconds or in bytes. Throws unless the work was done, and rightly. */
export function costOf({ error, operations, reads, wrong, milliseconds, bytes }, { library }) {
  if (error) throw new Error(error);
  if (reads !== operations) throw new Error(`${reads} of ${operations} operations were done`);
  if (wrong && library === "polyfill") throw new Error(`${wrong} of ${reads} reads were wrong`);
  return (bytes ?? milliseconds * 1000) / operations;
}

async function measureRow(row, entrants, rounds) {
  const samples = entrants.map(() => []);
  const blaming = ({ contender }, step) =>
    step().catch(({ message }) => Promise.reject(new Error(`${contender.name} on ${row.name}: ${message}`)));

  for (const entrant of entrants) {
    await blaming(entrant, async () => {
      const { error } = await entrant.realm.load(row);
      if (error) throw new Error(error);
    });
  }
  // The rounds before 0 let the compilers settle. The order turns and reverses, so that no contender always runs first,
  // or in the wake of the same other.
  for (let round = -Math.floor(rounds / 5); round < rounds; round++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const index = (Math.abs(round) + (round % 2 ? entrants.length - turn : turn)) % entrants.length;
      const { contender, realm } = entrants[index];
      const cost = await blaming(entrants[index], async () => costOf(await realm.sample(), contender));
      if (round >= 0) samples[index].push(cost);
    }
  }
  return Object.fromEntries(entrants.map(({ contender }, index) => [contender.name, lowerQuartile(samples[index])]));
}

/** Measures in one runtime, and returns `{ version, rows: { [row]: { [contender]: cost } } }`. */
export async function measure(runtime, { contenders, rows, rounds, onRow }) {
  const result = { rows: {} };
  const entrants = [];
  try {
    for (const contender of contenders.filter(({ runtimes }) => runtimes?.includes(runtime) ?? true)) {
      entrants.push({ contender, realm: await openRealm(runtime, contender) });
    }
    for (const row of rows.filter(({ runtimes }) => runtimes.includes(runtime))) {
      const chosen = entrants.filter(
        ({ contender: { name, app = row.app } }) => app === row.app && !row.without?.includes(name),
      );
      if (!chosen.length) continue;
      onRow(row);
      result.rows[row.name] = await measureRow(row, chosen, Math.ceil(rounds * row.share));
      result.version = chosen[0].realm.version;
    }
    return result;
  } finally {
    await Promise.all(entrants.map(({ realm }) => realm.close()));
  }
}
