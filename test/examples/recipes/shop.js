/** Drives the shop of examples/vite-react with real clicks. */
import assert from "node:assert/strict";

/** What each click, or the page's load, has to have in its trace. */
export const TRACES = {
  "page load": ["offer", "shelves/drinks"],
  "click tea": ["depots/tea", "products/tea", "ratings/tea/latest", "reviews/tea", "stock/tea/north"],
  "submit Add tea": ["cart/tea"],
  "click Check delivery": ["address", "delivery/york"],
  "submit Add milk": ["cart/milk"],
  "click Bakery": ["shelves/bakery"],
  "click cake": ["depots/cake", "products/cake", "ratings/cake/latest", "reviews/cake", "stock/cake/north"],
};

/** Holds back each request to the shop's server, so that the test decides the order of the answers. */
export async function holdRequests(page) {
  const requests = [];
  await page.route("**/api/**", (route) => {
    const { pathname } = new URL(route.request().url());
    const traceId = route.request().headers().traceparent?.split("-")[1];
    requests.push({ path: pathname.slice("/api/".length), traceId, route });
  });

  async function arrival(path) {
    const find = () => requests.find((request) => request.path == path && request.route);
    for (const end = Date.now() + 30_000; !find(); await page.waitForTimeout(10)) {
      assert.ok(Date.now() < end, `There was no request for ${path}`);
    }
    return find();
  }

  /** Lets the answers through one by one. Answers in the same instant could be rendered together, and read the default. */
  async function answer(...paths) {
    for (const path of paths) {
      const request = await arrival(path);
      const { route } = request;
      request.route = undefined;
      await route.continue();
      await (await route.request().response()).finished();
      await page.evaluate(() => new Promise((resolve) => requestIdleCallback(() => requestIdleCallback(resolve))));
    }
  }

  return { requests, arrival, answer };
}

/** Makes six clicks whose work overlaps, and gives the requests by the name of the trace that their header names. */
export async function traceOverlappingClicks(page, origin) {
  const { requests, arrival, answer } = await holdRequests(page);
  const click = (role, name) => page.getByRole(role, { name, exact: true }).click();

  await page.goto(origin);
  await answer("shelves/drinks");
  await click("link", "tea");
  await click("button", "Check delivery");
  await click("button", "Bakery");
  await arrival("shelves/bakery");
  await answer("products/tea");
  await arrival("reviews/tea");
  await click("button", "Add tea");
  await click("button", "Add milk");
  await answer("address", "shelves/bakery", "reviews/tea", "depots/tea", "cart/tea");
  await click("link", "cake");
  await answer("stock/tea/north", "offer", "ratings/tea/latest", "cart/milk");
  await page.getByText("Cart: tea, milk").waitFor();
  await answer("products/cake", "depots/cake", "delivery/york", "reviews/cake", "stock/cake/north");
  await answer("ratings/cake/latest");
  await page.getByText("12 in stock.").waitFor();
  // The poll, which no click has caused.
  await arrival("offer");

  const traces = {};
  for (const { path, traceId } of requests) {
    const name = await page.locator(`[data-trace="${traceId}"] > strong`).textContent();
    // A request that belongs to nothing is the root of its trace, which then has the name of its method.
    (traces[/GET|POST/.test(name) ? "none" : name] ??= new Set()).add(path);
  }
  return Object.fromEntries(Object.entries(traces).map(([name, paths]) => [name, [...paths].sort()]));
}
