import { expectReads, IDS, offer, OTHERS, own } from "./harness.js";
import { patchThenable } from "./thenables.js";
import { assert } from "chai";
import Dexie from "dexie";

async function withDatabase(use) {
  const db = new Dexie(crypto.randomUUID());
  db.version(1).stores({ items: "id", totals: "" });
  try {
    await use(db);
  } finally {
    await db.delete();
  }
}

const withOpenDatabase = (use) => withDatabase(async (db) => use(await db.open()));

/** Each task adds its id to one total, which goes wrong unless every transaction is atomic. */
const addUp = (expected) =>
  withOpenDatabase(async (db) => {
    await expectReads(expected, async (read, id) => {
      await db.transaction("rw", db.items, db.totals, async (transaction) => {
        read("start");
        const total = (await db.totals.get("sum")) ?? 0;
        read("get");
        await null;
        read("primitive");
        await Promise.all([db.totals.put(total + id, "sum"), db.items.add({ id })]);
        read("all");
        assert.strictEqual(Dexie.currentTransaction, transaction);
      });
      read("after");
    });
    assert.equal(
      await db.totals.get("sum"),
      IDS.reduce((sum, id) => sum + id),
    );
  });

offer({
  "a transaction and the context both survive native awaits, one task at a time": () =>
    withOpenDatabase(async (db) => {
      const variable = new AsyncContext.Variable();
      const reads = [];
      await variable.run("task", async () => {
        await db.transaction("rw", db.items, async (transaction) => {
          for (const wait of [() => db.items.add({ id: 1 }), () => null, async () => db.items.count()]) {
            await wait();
            reads.push([variable.get(), Dexie.currentTransaction === transaction]);
          }
        });
        reads.push([variable.get(), Dexie.currentTransaction === null]);
      });
      assert.deepEqual(reads, Array(4).fill(["task", true]));
    }),

  "queries outside a transaction keep their contexts": () =>
    withOpenDatabase((db) =>
      expectReads(own("await then"), async (read, id) => {
        await db.items.add({ id });
        read("await");
        assert.deepEqual(await db.items.get(id).then((item) => (read("then"), item)), { id });
      }),
    ),

  "limit: overlapping transactions stay atomic, but Dexie starts them all in the context of the first": () =>
    addUp({ start: OTHERS, get: OTHERS, primitive: OTHERS, all: OTHERS, after: OTHERS }),

  async "with patchThenable, overlapping transactions stay atomic and keep their contexts"() {
    await patchThenable(Dexie.Promise);
    return addUp(own("start get primitive all after"));
  },
});
