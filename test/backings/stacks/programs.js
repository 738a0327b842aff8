// Async functions that fail in many shapes. Each gives the error, whose stack is to name the functions that wait for it.
const sleep = () => new Promise((resolve) => setTimeout(resolve));

async function loadPrice() {
  await sleep();
  throw new Error("no price");
}
async function loadCart() {
  await loadPrice();
}
async function returnCart() {
  await sleep();
  return loadCart();
}
async function* streamPrices() {
  yield await loadPrice();
}
function readPrice() {
  throw new Error("no price");
}
const cart = { read: readPrice };

/** Each gives what `checkout` awaits. `run` calls a function in a context of its own. */
const SHAPES = {
  "plain awaits": () => loadCart(),
  "a returned promise": () => returnCart(),
  "Promise.all": () => Promise.all([sleep(), loadCart()]),
  "Promise.allSettled": () => Promise.allSettled([loadCart()]).then(([{ reason }]) => Promise.reject(reason)),
  "Promise.any": () => Promise.any([loadCart()]).catch(({ errors }) => Promise.reject(errors[0])),
  "Promise.race": () => Promise.race([loadCart()]),
  "Promise.resolve": () => Promise.resolve(loadCart()),
  then: () => loadCart().then(String),
  "a bound handler": () => loadCart().then(cart.read.bind(cart), undefined),
  "a handler that throws": () => sleep().then(readPrice),
  "a handler that returns a promise": () => sleep().then(loadCart),
  finally: () => loadCart().finally(String),
  "an async finally": () => sleep().finally(loadCart),
  "an executor that passes on both functions": () => new Promise((resolve, reject) => loadCart().then(resolve, reject)),
  "an executor that chains them": () => new Promise((resolve, reject) => loadCart().then(resolve).catch(reject)),
  "for await": async function loadEach() {
    for await (const price of streamPrices()) return price;
  },
  "an inner run": (run) => run(loadCart),
};

const NAMES = /\b(load\w+|returnCart|streamPrices|readPrice|checkout|Promise\.\w+ \(index \d)/g;

/** For each shape, in no context and in one, the names in its stack. */
export async function stacksOfShapes(run) {
  const stacks = {};
  for (const [title, shape] of Object.entries(SHAPES)) {
    async function checkout() {
      await shape(run);
    }
    const names = (promise) => promise.catch((error) => error.stack.match(NAMES).join(" < "));
    stacks[title] = [await names(checkout()), await names(run(checkout))];
  }
  return stacks;
}

/** The error is made in the first microtask after the call, before an `await` that goes through `then` has done so. */
export async function stackOfEarlyFailure() {
  async function loadNothing() {
    await undefined;
    throw new Error("no price");
  }
  async function checkout() {
    await loadNothing();
  }
  return checkout().catch((error) => error.stack.match(NAMES).join(" < "));
}
