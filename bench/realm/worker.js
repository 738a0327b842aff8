import { sample } from "./sample.js";

const nextTask = () => new Promise((resolve) => setTimeout(resolve, 0));

/** A worker that runs one sample for each request. Its clock stands still while it computes, so the caller times it. */
export const serve = (Variable, works) => ({
  async fetch(request) {
    const { row, batches } = await request.json();
    try {
      return Response.json(await sample(works[row], batches, Variable, nextTask));
    } catch (error) {
      return Response.json({ error: String(error) });
    }
  },
});
