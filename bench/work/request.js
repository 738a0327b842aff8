import { inBatches, overlapping } from "./batches.js";

const settings = Promise.resolve({ currency: "EUR" });
const sessions = new Map(Array.from({ length: 21 }, (_, id) => [id, { id, name: `user ${id}` }]));

/** Stands for a driver's call, with no I/O to hide the library's cost behind. */
const query = async (result) => result;

async function authenticate(id, log) {
  const user = await sessions.get(id);
  log();
  return user;
}

async function load(table, user) {
  const rows = await query([{ table, owner: user.id }]);
  return rows[0];
}

async function handle(id, log) {
  const user = await authenticate(id, log);
  const { currency } = await settings;
  const records = await Promise.all([load("orders", user), load("cart", user), load("offers", user)]);
  log();
  const receipt = await query(records.length).then((count) => ({ count, currency }));
  return { owner: records[2].owner, receipt };
}

async function withTiming(next, log) {
  try {
    return await next();
  } finally {
    log();
  }
}

/** Twenty at once. Each is one `run`, eleven awaits, one `then`, one `Promise.all` and four reads. */
export const request = inBatches(20, ({ variable, check }) =>
  overlapping(20, variable, async (id) => {
    const log = () => check(variable.get(), id);
    const { owner, receipt } = await withTiming(() => handle(id, log), log);
    const saved = await query(receipt);
    log();
    return owner === id && saved.count === 3 ? 1 : 0;
  }),
);
