import { startRealm } from "./realms.mjs";
import { median, spread } from "./statistics.mjs";

/** Samples of full length that are thrown away, so that the compiler has settled before the first round. */
const WARM_UPS = 4;

/** One contender's measurements of one row. */
class Cell {
  batches = 1;
  samples = [];
  reads = 0;
  wrong = 0;

  constructor(entrant, row) {
    this.entrant = entrant;
    this.row = row;
    this.error = entrant.error;
  }

  /** Takes a sample and checks it. After an error it does nothing. */
  async take() {
    if (this.error) return;
    let report;
    try {
      report = await this.entrant.realm.sample(this.row.name, this.batches);
    } catch (error) {
      // The realm may still be at work, so no later row can trust it.
      this.error = this.entrant.error = error.message;
      return;
    }
    const { error, operations, completed, reads, wrong } = report;
    if (error) this.error = error;
    else if (completed !== operations) this.error = `${completed} of ${operations} operations gave the right result`;
    else if (reads < operations) this.error = `${reads} reads in ${operations} operations`;
    if (this.error) return;
    if (!this.entrant.contender.carriesNothing) {
      this.reads += reads;
      this.wrong += wrong;
    }
    return report;
  }

  /** Warms up, and finds how many batches take `milliseconds`. It never shrinks: a slow sample is a cold or disturbed one. */
  async calibrate(milliseconds) {
    for (let warm = 0; warm < WARM_UPS;) {
      const report = await this.take();
      if (!report) return;
      if (report.milliseconds > milliseconds / 2) warm++;
      if (report.milliseconds < milliseconds) {
        this.batches = Math.ceil((this.batches * milliseconds) / Math.max(report.milliseconds, milliseconds / 8));
      }
    }
  }

  /** A sample that turns out far too short is mostly the clock's error, and is taken again with more work. */
  async record(milliseconds) {
    for (let report; (report = await this.take()); this.batches *= 2) {
      if (report.milliseconds > milliseconds / 3) {
        return void this.samples.push((report.milliseconds * 1e6) / report.operations);
      }
    }
  }

  /** Times are nanoseconds an operation. */
  summary() {
    const { error, samples, reads, wrong } = this;
    return error ? { error } : { median: median(samples), spread: spread(samples), reads, wrong, samples };
  }
}

async function measureRow(row, entrants, { rounds, milliseconds }) {
  const cells = entrants.map((entrant) => new Cell(entrant, row));
  for (const cell of cells) await cell.calibrate(milliseconds);
  // The order turns and reverses, so that no contender always runs first, or in the wake of the same other.
  for (let round = 0; round < rounds; round++) {
    const order = round % 2 ? cells.toReversed() : cells;
    for (let turn = 0; turn < cells.length; turn++) await order[(round + turn) % cells.length].record(milliseconds);
  }
  return Object.fromEntries(cells.map((cell) => [cell.entrant.contender.name, cell.summary()]));
}

/** Measures in one runtime, and returns `{ version, rows: { [row]: { [contender]: summary } } }`. */
export async function measure(runtime, { contenders, rows, signal, onRow, ...settings }) {
  const applies = ({ runtimes }) => runtimes?.includes(runtime) ?? true;
  const chosen = rows.filter(applies);
  const entrants = chosen.length ? contenders.filter(applies).map((contender) => ({ contender })) : [];
  const result = { rows: {} };
  if (!entrants.length) return undefined;
  try {
    for (const entrant of entrants) {
      signal?.throwIfAborted();
      try {
        entrant.realm = await startRealm(runtime, entrant.contender, chosen);
        result.version = entrant.realm.version;
      } catch (error) {
        entrant.error = `did not start: ${error.message}`;
      }
    }
    for (const row of chosen) {
      signal?.throwIfAborted();
      onRow?.(row);
      result.rows[row.name] = await measureRow(row, entrants, settings);
    }
    return result;
  } finally {
    await Promise.all(entrants.map(({ realm }) => realm?.close()));
  }
}
