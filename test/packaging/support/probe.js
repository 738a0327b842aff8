import { once } from "node:events";
import { createServer } from "node:http";

/** Source of a promise of what two overlapping tasks read after a timer and after a primitive, and the caller after them. */
export const PROBE = `(async () => {
  const variable = new AsyncContext.Variable({ defaultValue: "outside" });
  async function task(delay) {
    await new Promise((resolve) => setTimeout(resolve, delay));
    const first = variable.get();
    await null;
    return first + variable.get();
  }
  const reads = await Promise.all([variable.run("a", task, 10), variable.run("b", task, 1)]);
  return [...reads, variable.get()].join();
})()`;

export const RIGHT_READS = "aa,bb,outside";

/** Opens a page with one tag for each script, and returns what they leave in `globalThis.reads`. */
export async function readsInPage(browser, scripts, type = "text/javascript") {
  const html = scripts.map((_, index) => `<script type="${type}" src="/${index}"></script>`).join("");
  const server = createServer(({ url }, response) => {
    const script = scripts[url.slice(1)];
    response.writeHead(200, { "content-type": script ? "text/javascript" : "text/html" }).end(script ?? html);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage();
  try {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    if (errors.length) throw errors[0];
    return await page.evaluate(() => globalThis.reads);
  } finally {
    await page.close();
    server.close().closeAllConnections();
  }
}
