import "async-context-polyfill";
import { WorkerEntrypoint } from "cloudflare:workers";

const customer = new AsyncContext.Variable({ defaultValue: "nobody" });

export class Greetings extends WorkerEntrypoint {
  pick() {
    return "Hello";
  }
}

async function greet(ctx) {
  await scheduler.wait(Math.random() * 10);
  const greeting = await ctx.exports.Greetings.pick();
  return new Response(`${greeting}, ${customer.get()}`);
}

export default {
  fetch: (request, env, ctx) => customer.run(new URL(request.url).searchParams.get("user"), greet, ctx),
};
