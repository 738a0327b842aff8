import { AsyncContext } from "async-context-polyfill";

export const user = new AsyncContext.Variable({ defaultValue: "nobody" });

/** Waits long enough for other tasks to overtake this one, and then says whose task it is. */
export async function readLater() {
  await new Promise((resolve) => setTimeout(resolve, Math.random() * 20));
  await null;
  return user.get();
}
