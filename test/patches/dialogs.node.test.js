/** Firefox runs other tasks while a dialog blocks a script. No other browser does, and only a driver can close the dialog. */
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { BROWSERS, openBrowser } from "../support/browsers.js";
import { startServer } from "../support/server.js";
import { sleep } from "../support/sleep.js";

const page = (attributes) => `<!doctype html><script src="/dist/async-context.min.js" ${attributes}></script>`;

const server = await startServer({ "/": page(""), "/unpatched": page('data-async-context-disable="events"') });
after(server.close);

async function readDuring(dialog) {
  const variable = new AsyncContext.Variable({ defaultValue: "default" });
  let isBlocked = false;
  const during = new Promise((resolve) => {
    indexedDB.deleteDatabase("absent").onsuccess = () => resolve({ isBlocked, read: variable.get() });
  });
  const afterwards = variable.run("blocked", () => {
    isBlocked = true;
    self[dialog]("text");
    isBlocked = false;
    return variable.get();
  });
  return { ...(await during), afterwards };
}

describe("a task that Firefox runs during a dialog", { skip: !BROWSERS.includes("firefox") }, () => {
  let browser;
  before(async () => {
    browser = await openBrowser("firefox", server.origin);
    browser.page.on("dialog", (dialog) => sleep(500).then(() => dialog.accept()));
  });
  after(() => browser?.close());

  for (const dialog of ["alert", "confirm", "prompt"]) {
    it(`reads the default during ${dialog}()`, async () => {
      const expected = { isBlocked: true, read: "default", afterwards: "blocked" };
      assert.deepEqual(await browser.evaluate(readDuring, dialog), expected);
    });
  }

  it("would read the blocked task's value without the patch", async () => {
    await browser.goto(`${server.origin}/unpatched`);
    assert.equal((await browser.evaluate(readDuring, "confirm")).read, "blocked");
  });
});
