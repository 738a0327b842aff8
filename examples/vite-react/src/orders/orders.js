import pMap, { pMapIterable } from "p-map";

const customer = new AsyncContext.Variable({ defaultValue: "nobody" });

async function order(payment) {
  const reads = {};
  await fetch("/");
  reads.afterFetch = customer.get();
  await payment;
  reads.afterPayment = customer.get();
  [, reads.inDependency] = await pMap([1, 2], async () => customer.get(), { concurrency: 1 });
  await import("./receipt.js");
  reads.afterImport = customer.get();
  return reads;
}

function* ownGenerator() {
  yield customer.get();
}

const dependencyGenerator = () => pMapIterable([1], () => customer.get())[Symbol.asyncIterator]();

/** Runs one order for each name, all at once, and gives what their steps read. */
export function runOrders(names, payment) {
  return Promise.all(
    names.map(async (name) => ({
      ...(await customer.run(name, order, payment)),
      // A generator that is resumed from outside keeps its creator's value only where the plugin compiled it.
      inGenerator: customer.run(name, ownGenerator).next().value,
      inDependencyGenerator: (await customer.run(name, dependencyGenerator).next()).value,
    })),
  );
}
