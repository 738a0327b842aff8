import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { openBrowser } from "../../support/browsers.js";
import { holdRequests, traceOverlappingClicks, TRACES } from "./shop.js";
import { edit, recipe } from "./support.js";

const ADDRESS = ["--host=127.0.0.1", "--port=0"];

describe("Vite with React", () => {
  const project = recipe("vite-react");
  project.env.API_DELAY_MS = "0";

  async function open(t, ...args) {
    const server = await project.serve(/Local: +(http:\S+)\s/, "vite", ...args, ...ADDRESS);
    t.after(server.stop);
    const browser = await openBrowser("chromium", new URL("orders.html", server.origin).href);
    t.after(browser.close);
    return { ...browser, server };
  }

  for (const [title, compiled] of [
    ["without the plugin", false],
    ["with the plugin", true],
  ]) {
    const mode = compiled ? [] : ["--mode=plain"];

    /** Starts two orders, and lets `meanwhile` happen before a click ends their wait. */
    async function assertRightReads(page, meanwhile, outside = "nobody") {
      await page.getByRole("button", { name: "Order" }).click();
      await meanwhile?.();
      await page.getByRole("button", { name: "Pay" }).click();
      assert.deepEqual(
        JSON.parse(await page.locator("pre").textContent()),
        ["ada", "bob"].map((name) => ({
          afterFetch: name,
          afterPayment: name,
          inDependency: name,
          afterImport: name,
          inGenerator: compiled ? name : outside,
          inDependencyGenerator: compiled ? name : outside,
        })),
      );
    }

    it(`keeps tasks apart on the dev server, during and after hot updates, ${title}`, async (t) => {
      const { page, errors, evaluate, server } = await open(t, "dev", ...mode);
      await assertRightReads(page);
      const { optimized } = JSON.parse(project.read("node_modules/.vite/deps/_metadata.json"));
      assert.ok(optimized["async-context-polyfill"] && optimized["p-map"], "dependencies are pre-bundled");

      await evaluate(() => void (globalThis.isFirstLoad = true));
      await assertRightReads(page, async () => {
        t.after(edit(project, "src/orders/App.jsx", "Two orders at once", "Updated"));
        await page.getByRole("heading", { name: "Updated" }).waitFor();
      });

      const updated = page.waitForEvent("console", (message) => message.text().includes("hot updated"));
      t.after(edit(project, "src/orders/orders.js", '"nobody"', '"no one"'));
      await updated;
      // React applies a hot update a little after Vite reports it.
      await evaluate(() => new Promise((resolve) => setTimeout(resolve, 200)));
      await assertRightReads(page, undefined, "no one");

      assert.equal(await evaluate(() => globalThis.isFirstLoad), true, "the page was not reloaded");
      assert.deepEqual(errors(), []);
      assert.doesNotMatch(server.output(), /warn|error/i);
    });

    it(`keeps them apart in the production build, ${title}`, async (t) => {
      assert.equal((await project.run("vite", "build", ...mode)).stderr, "");
      const { page, errors } = await open(t, "preview");
      await assertRightReads(page);
      assert.deepEqual(errors(), []);
    });

    // The test before this one has made the build.
    for (const [where, ...command] of [
      ["in the production build", "preview"],
      ["on the dev server, in StrictMode", "dev", ...mode],
    ]) {
      it(`puts each request of the shop's overlapping clicks in its own trace, ${where}, ${title}`, async (t) => {
        const { page, errors, messages, server } = await open(t, ...command);
        assert.deepEqual(await traceOverlappingClicks(page, server.origin), { ...TRACES, none: ["offer"] });
        assert.deepEqual([errors(), messages().filter(({ type }) => /warn|error/.test(type))], [[], []]);
      });
    }
  }

  it("reports a click that fails three awaits deep with its whole stack, its own tags and the right route", async (t) => {
    await project.run("vite", "build");
    const { page, server } = await open(t, "preview");
    const { answer, arrival } = await holdRequests(page);
    await page.goto(server.origin);
    await answer("shelves/drinks");
    for (const name of ["Pay by card", "Pay by voucher"]) await page.getByRole("button", { name }).click();
    await page.getByRole("link", { name: "tea" }).click();
    await answer("orders/card", "orders/voucher", "products/tea");
    await arrival("reviews/tea");
    const sent = page.waitForResponse((response) => response.request().postData()?.includes('"exception"'));
    await answer("charges/card", "charges/voucher");
    await Promise.all([sent, page.getByText("Paid.").waitFor()]);

    const reports = [...server.output().matchAll(/^Sentry got (.*)$/gm)].map(([, json]) => JSON.parse(json));
    assert.equal(reports.length, 1);
    const [{ exception, tags, transaction, request }] = reports;
    const [{ value, mechanism, stacktrace }] = exception.values;
    assert.deepEqual([value, mechanism.handled, tags.method], ["The card was declined", false, "card"]);
    assert.deepEqual([transaction, new URL(request.url).pathname], ["/products/:id", "/products/tea"]);

    const lineOfSource = ({ filename, lineno, colno }) => {
      const map = new TraceMap(project.read(`dist${new URL(filename).pathname}.map`));
      const { source, line } = originalPositionFor(map, { line: lineno, column: colno - 1 });
      return map.sourcesContent[map.sources.indexOf(source)].split("\n")[line - 1].trim();
    };
    assert.deepEqual(stacktrace.frames.map(lineOfSource), [
      "await placeOrder(method);",
      "await charge(method);",
      "if (!isAccepted) throw new Error(`The ${method} was declined`);",
    ]);
  });

  it("loses requests of the shop, and gives one to another click, without the React entry", async (t) => {
    t.after(edit(project, "src/shop/main.jsx", "async-context-polyfill/react", "async-context-polyfill"));
    t.after(edit(project, "src/shop/Cart.jsx", "async-context-polyfill/react", "react"));
    await project.run("vite", "build", "--mode=plain");
    const { page, server } = await open(t, "preview");
    const traces = await traceOverlappingClicks(page, server.origin);
    t.diagnostic(JSON.stringify(traces));
    assert.deepEqual(traces["submit Add tea"], ["cart/milk", "cart/tea"]);
    assert.ok(traces.none.includes("delivery/york") && traces.none.includes("depots/tea"));
  });
});
