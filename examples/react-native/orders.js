export const user = new AsyncContext.Variable({ defaultValue: "nobody" });

/** Gives what a callback of `schedule` reads. */
const readIn = (schedule) => new Promise((resolve) => schedule(() => resolve(user.get())));

/** Both orders wait for this promise, which neither of them resolves. */
const shopIsOpen = new Promise((resolve) => setTimeout(resolve, 5));

async function* pages() {
  await new Promise((resolve) => setTimeout(resolve, 5));
  yield user.get();
}

/** Gives what each step read. */
async function order() {
  const reads = {};
  await null;
  reads.afterValue = user.get();
  await shopIsOpen;
  reads.afterSharedPromise = user.get();
  await Promise.reject(new Error("Sold out")).catch(() => (reads.inCatch = user.get()));
  await Promise.resolve().finally(() => (reads.inFinally = user.get()));
  reads.inTimeout = await readIn((callback) => setTimeout(callback, 5));
  reads.inImmediate = await readIn(setImmediate);
  reads.inMicrotask = await readIn(queueMicrotask);
  reads.inAnimationFrame = await readIn(requestAnimationFrame);
  for await (const page of pages()) reads.inGenerator = page;
  await (await fetch("https://shop.example/prices")).json();
  reads.afterFetch = user.get();
  reads.inRequestListener = await readIn((callback) => {
    const request = new XMLHttpRequest();
    request.onload = callback;
    request.open("GET", "https://shop.example/stock");
    request.send();
  });
  return reads;
}

export const orderAs = (name) => user.run(name, order);
