import "async-context-polyfill";

const user = new AsyncContext.Variable({ defaultValue: "nobody" });

/** Gives what each step read. */
async function order(delay) {
  const inTimer = await new Promise((resolve) => setTimeout(() => resolve(user.get()), delay));
  await null;
  const afterValue = user.get();
  await new Response("text").text();
  return [inTimer, afterValue, user.get()].join();
}

/** The orders finish in the opposite order to that in which they start. */
export async function orderAll(names) {
  const orders = await Promise.all(names.map((name, index) => user.run(name, order, 20 - 10 * index)));
  return [...orders, user.get()];
}
