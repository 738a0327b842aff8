import { Hono } from "hono";
import { contextStorage, getContext } from "hono/context-storage";

/** Finds its request with no parameter, after an await during which other requests run. */
async function greeting() {
  await new Promise((resolve) => setTimeout(resolve, 20));
  return `Hello, ${getContext().req.param("name")}`;
}

export default new Hono()
  .use(contextStorage())
  .get("/", (c) => c.redirect("/hello/world"))
  .get("/hello/:name", async (c) => c.text(await greeting()));
