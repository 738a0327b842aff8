import { expectReads, IDS, offer, OTHERS, own, until } from "./harness.js";
import { wrap } from "./thenables.js";
import { assert } from "chai";
import Dexie, { liveQuery } from "dexie";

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

/** The remedy that docs/compatibility.md gives. */
function applyRecipe() {
  const { prototype } = Dexie.Promise;
  const { get } = Object.getOwnPropertyDescriptor(prototype, "then");
  Object.defineProperty(prototype, "then", {
    get() {
      const then = get.call(this);
      return function (...handlers) {
        return then.apply(this, handlers.map(wrap));
      };
    },
  });
}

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

  "with the recipe, overlapping transactions stay atomic and keep their contexts"() {
    applyRecipe();
    return addUp(own("start get primitive all after"));
  },

  "with the recipe, a transaction that throws rolls back, and its caller keeps its context": () =>
    withOpenDatabase(async (db) => {
      await expectReads(own("after"), async (read, id) => {
        try {
          await db.transaction("rw", db.items, async () => {
            await db.items.add({ id });
            if (id % 2) throw new RangeError();
          });
        } catch (error) {
          assert.instanceOf(error, RangeError);
        }
        read("after");
      });
      assert.deepEqual(
        await db.items.toCollection().keys(),
        IDS.filter((id) => id % 2 == 0),
      );
    }),

  "with the recipe, queries that wait together for the database to open keep their contexts": () =>
    withDatabase((db) =>
      expectReads(own("await start inside after"), async (read, id) => {
        if (id % 2) {
          await db.items.add({ id });
          return read("await");
        }
        await db.transaction("rw", db.items, async () => {
          read("start");
          await db.items.add({ id });
          read("inside");
        });
        read("after");
      }),
    ),

  "with the recipe, a live query still tracks what it reads after a native await": () =>
    withOpenDatabase(async (db) => {
      const counts = [];
      const subscription = liveQuery(async () => {
        await db.totals.count();
        return db.items.count();
      }).subscribe((count) => counts.push(count));
      await until(() => counts.length);
      await new AsyncContext.Variable().run(1, () => db.items.add({ id: 1 }));
      await until(() => counts.at(-1) == 1);
      subscription.unsubscribe();
    }),
});
