/** An opener keeps its context across the promises of a same-origin popup, which goes on working when the opener has gone. */
import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { BROWSERS, openBrowser } from "../support/browsers.js";
import { startServer } from "../support/server.js";

/** Runs two tasks at once in the realm that it is defined in. Gives the reads of each. */
function readTwice() {
  const variable = new AsyncContext.Variable({ defaultValue: "default" });
  const later = () => new Promise((resolve) => variable.run("resolver", setTimeout, resolve));
  async function work() {
    const reads = [];
    for (const awaited of [() => 1, () => 2, later]) {
      await awaited();
      reads.push(variable.get());
    }
    const [request, image] = [new XMLHttpRequest(), new Image()];
    request.open("GET", "/bare");
    request.send();
    image.src = "/missing";
    const readAt = (target, handler) => new Promise((resolve) => (target[handler] = () => resolve(variable.get())));
    return [...reads, ...(await Promise.all([readAt(request, "onload"), readAt(image, "onerror")]))].join();
  }
  return Promise.all(["a", "b"].map((task) => variable.run(task, work)));
}

const EXPECTED = ["a,a,a,a,a", "b,b,b,b,b"];

const page = (tag) => `<!doctype html>${tag}<script>${readTwice}</script>
  <button style="width: 100vw; height: 100vh" onclick="self.popup = window.open(self.target)"></button>`;

const server = await startServer({
  "/full": page('<script src="/dist/async-context.full.min.js"></script>'),
  "/plain": page('<script src="/dist/async-context.min.js"></script>'),
  "/bare": page(""),
  "/orphan": page(`<script src="/dist/async-context.min.js"></script><script>
    async function report() {
      await fetch("/orphaned", { method: "POST", body: JSON.stringify(await readTwice()) });
      close();
    }
    opener.addEventListener("pagehide", () => setTimeout(report, 500));
  </script>`),
});
after(server.close);

async function awaitPopupsPromise() {
  const variable = new AsyncContext.Variable({ defaultValue: "default" });
  const gate = () => new self.popup.Promise((resolve) => variable.run("resolver", setTimeout, resolve));
  const viaAwait = variable.run("awaiter", async () => (await gate(), variable.get()));
  const viaThen = variable.run("chainer", () => gate().then(() => variable.get()));
  const outside = gate().then(() => variable.get());
  return Promise.all([viaAwait, viaThen, outside]);
}

for (const name of BROWSERS) {
  describe(name, () => {
    it("a popup's promises keep the opener's context, and the popup keeps its own", async (t) => {
      const browser = await openBrowser(name, `${server.origin}/full`);
      t.after(browser.close);

      async function openPopup(path) {
        await browser.evaluate((path) => void ((self.target = path), self.popup?.close(), (self.popup = null)), path);
        await browser.click("button");
        await browser.waitFor(
          () => self.popup?.document.readyState == "complete" && (!self.target || !!self.popup.readTwice),
        );
      }

      for (const path of ["", "/bare", "/plain"]) {
        await t.test(`with the page "${path}"`, async () => {
          await openPopup(path);
          assert.deepEqual(await browser.evaluate(awaitPopupsPromise), ["awaiter", "chainer", "default"]);
          if (path == "/plain") assert.deepEqual(await browser.evaluate(() => self.popup.readTwice()), EXPECTED);
        });
      }

      await t.test("after the opener has gone to another page", async () => {
        await openPopup("/orphan");
        const posted = server.nextPost("/orphaned", 20_000);
        await browser.evaluate(() => void setTimeout(() => location.assign("/bare"), 100));
        assert.deepEqual(await posted, EXPECTED);
      });
    });
  });
}
