import { Hono } from "hono";
import { cors } from "hono/cors";
import { inBatches, overlapping } from "./batches.js";

const findUser = async (id) => ({ id, name: `user ${id}`, roles: ["reader", "writer"] });

// The third argument of `app.request` is `c.env`; here it brings the check of the request's context.
const app = new Hono()
  .use(cors())
  .use(async (c, next) => {
    await next();
    c.env.log();
    c.header("x-served-by", "bench");
  })
  .get("/health", (c) => c.text("ok"))
  .get("/users", (c) => c.json([]))
  .get("/users/:id", async (c) => {
    const user = await findUser(Number(c.req.param("id")));
    c.env.log();
    return c.json(user);
  });

/** Ten requests at once, through two middlewares and a handler, to a parsed body. */
export const route = inBatches(10, ({ variable, check }) =>
  overlapping(10, variable, async (id) => {
    const log = () => check(variable.get(), id);
    const response = await app.request(`/users/${id}`, undefined, { log });
    const user = await response.json();
    log();
    return user.id === id ? 1 : 0;
  }),
);
