import assert from "node:assert/strict";
import { it } from "node:test";
import { openBrowser } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { startServer } from "../support/server.js";

const page = (listeners) => `<!doctype html>
  <script data-async-context-listeners="${listeners}" src="/dist/async-context.min.js"></script>
  <script src="/subject.js"></script><body>`;

it("after a forced collection in Chromium, only what may still run holds its context", async (t) => {
  const server = await startServer({
    "/dispatch": page("dispatch"),
    "/registration": page("registration"),
    "/subject.js": await bundle("test/backings/memory.page.js", { format: "iife", globalName: "subject" }),
    "/data": (request, response) =>
      void request.resume().on("end", () => response.writeHead(200, { "content-type": "text/javascript" }).end(";")),
  });
  t.after(server.close);
  const browser = await openBrowser("chromium");
  t.after(browser.close);

  for (const listeners of ["dispatch", "registration"]) {
    await t.test(`with listeners by ${listeners}`, async () => {
      await browser.goto(`${server.origin}/${listeners}`);
      const { alive } = await browser.evaluate(() => self.subject.retainers());
      assert.deepEqual(alive, ["control: a snapshot", "control: a pending timer"]);
    });
  }
});
