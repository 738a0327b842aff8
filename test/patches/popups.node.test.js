/** A window keeps its context across the promises of its popup or opener, and each goes on working when the other has gone. */
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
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

const OWN_READS = ["a,a,a,a,a", "b,b,b,b,b"];

async function callAfter(executor, callback) {
  await new Promise(executor);
  return callback();
}

/** Reads a variable of this realm after each way to wait in `other`. */
async function readAcross(other) {
  const variable = new AsyncContext.Variable({ defaultValue: "default" });
  const read = () => variable.get();
  const resolveLater = (resolve) => variable.run("resolver", setTimeout, resolve);
  const gate = () => new other.Promise(resolveLater);
  const reads = [
    variable.run("awaiter", async () => (await gate(), read())),
    variable.run("chainer", () => gate().then(read)),
    variable.run("caller", other.callAfter, resolveLater, read),
    ...(other.opener ? [gate().then(read)] : []),
  ];
  return Promise.all(reads);
}

const IN_CONTEXTS = ["awaiter", "chainer", "caller"];

/** Counts the `at async` lines that lead from a failure to this function, through `Promise.all`. */
async function countAsyncLines() {
  const fail = async () => {
    await new Promise((resolve) => setTimeout(resolve));
    throw new Error("expected");
  };
  const gather = async () => void (await Promise.all([fail()]));
  try {
    await gather();
  } catch ({ stack }) {
    return stack.match(/at async (Promise\.all|gather|countAsyncLines)/g)?.length ?? 0;
  }
}

/** Starts work of each kind, which waits for `resume()`. */
function startWaiting() {
  const gate = new Promise((resolve) => (self.resume = resolve));
  const work = [(async () => (await gate, "await"))(), gate.then(() => "then"), gate.finally(() => {})];
  self.waiting = Promise.all(work).then(([first, second]) => [first, second, "finally"]);
}

const RESUMED = ["await", "then", "finally"];

const FUNCTIONS = [readTwice, callAfter, readAcross, countAsyncLines, startWaiting].join("\n");

const page = (tag) => `<!doctype html>${tag}<script>${FUNCTIONS}</script>
  <button style="width: 100vw; height: 100vh" onclick="self.popup = window.open(self.target)"></button>`;

const FULL = '<script src="/dist/async-context.full.min.js"></script>';
const PLAIN = '<script src="/dist/async-context.min.js"></script>';

const server = await startServer({
  "/full": page(FULL),
  "/plain": page(PLAIN),
  "/stacks": page('<script src="/dist/async-context.min.js" data-async-context-preserve="stacks"></script>'),
  "/bare": page(""),
  "/orphan": page(`${PLAIN}<script>
    async function report() {
      resume();
      await fetch("/orphaned", { method: "POST", body: JSON.stringify([await waiting, await readTwice()]) });
      close();
    }
    opener.addEventListener("pagehide", () => setTimeout(report, 500));
  </script>`),
});
after(server.close);

for (const name of BROWSERS) {
  describe(name, () => {
    let browser;
    before(async () => (browser = await openBrowser(name, `${server.origin}/full`)));
    after(() => browser?.close());

    const popupHasLoaded = (path) =>
      browser.waitFor(
        (path) => self.popup?.document.readyState == "complete" && (!path || self.popup.location.pathname == path),
        path,
      );

    async function openPopup(path) {
      await browser.evaluate((path) => void ((self.target = path), self.popup?.close(), (self.popup = null)), path);
      await browser.click("button");
      await popupHasLoaded(path);
    }

    async function navigatePopup(path) {
      await browser.evaluate((path) => self.popup.location.assign(path), path);
      await popupHasLoaded(path);
    }

    const openersReads = () => browser.evaluate(() => self.readAcross(self.popup));
    const popupsOwnReads = () => browser.evaluate(() => self.popup.readTwice());

    it("an opener keeps its context in a popup with no tag", async () => {
      await openPopup("/bare");
      assert.deepEqual(await openersReads(), [...IN_CONTEXTS, "default"]);
    });

    it("an opener keeps its context in a blank popup, which can then load a page with a tag", async () => {
      await openPopup("");
      await browser.evaluate(() => void self.popup.eval(`${self.callAfter}`));
      assert.deepEqual(await openersReads(), [...IN_CONTEXTS, "default"]);
      await navigatePopup("/plain");
      assert.deepEqual(await popupsOwnReads(), OWN_READS);
    });

    it("an opener keeps its context in a popup with the plain tag, which keeps its own", async () => {
      await openPopup("/plain");
      assert.deepEqual(await openersReads(), [...IN_CONTEXTS, "default"]);
      assert.deepEqual(await popupsOwnReads(), OWN_READS);
    });

    it("with the full tag in both, each keeps its context in the other, on the popup's second page too", async () => {
      await openPopup("/bare");
      await navigatePopup("/full");
      assert.deepEqual(await openersReads(), [...IN_CONTEXTS, "default"]);
      assert.deepEqual(await browser.evaluate(() => self.popup.readAcross(self)), IN_CONTEXTS);
      assert.deepEqual(await popupsOwnReads(), OWN_READS);
      assert.deepEqual(await browser.evaluate(() => self.readTwice()), OWN_READS);
    });

    it("a popup that preserves stacks keeps them, and its opener keeps its context there", async () => {
      await openPopup("/stacks");
      assert.deepEqual((await openersReads()).slice(0, 3), IN_CONTEXTS);
      if (name == "chromium") assert.equal(await browser.evaluate(() => self.popup.countAsyncLines()), 3);
    });

    it("an opener finishes what a popup's task started in it, after the popup has closed", async () => {
      await openPopup("/full");
      await browser.evaluate(() => {
        new self.popup.AsyncContext.Variable().run("popup's", self.startWaiting);
        self.popup.close();
      });
      const resumeLater = () => (setTimeout(self.resume, 500), self.waiting);
      assert.deepEqual(await browser.evaluate(resumeLater), RESUMED);
      assert.deepEqual(await browser.evaluate(() => self.readTwice()), OWN_READS);
    });

    it("a popup finishes what its opener's task started in it, after the opener has gone to another page", async () => {
      await openPopup("/orphan");
      const posted = server.nextPost("/orphaned", 20_000);
      await browser.evaluate(() => {
        new AsyncContext.Variable().run("opener's", self.popup.startWaiting);
        setTimeout(() => location.assign("/bare"), 100);
      });
      assert.deepEqual(await posted, [RESUMED, OWN_READS]);
    });
  });
}
