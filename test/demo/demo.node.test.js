import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, before, describe, it } from "node:test";
import { openBrowser } from "../support/browsers.js";
import { ROOT } from "../support/bundle.js";

// An npm that does nothing, so that starting the demo cannot install under the other tests.
const bin = mkdtempSync(join(tmpdir(), "async-context-demo-"));
writeFileSync(join(bin, "npm"), "#!/bin/sh\n", { mode: 0o755 });
after(() => rmSync(bin, { recursive: true }));

function start(env) {
  const child = spawn(process.execPath, ["demo/start.mjs"], {
    cwd: ROOT,
    env: { ...process.env, PORT: "", PATH: bin + delimiter + process.env.PATH, ...env },
  });
  const demo = { child, output: "", closed: once(child, "close") };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (demo.output += text));
  return demo;
}

describe("the demo", { timeout: 240_000 }, () => {
  let demo, url, browser, page;

  before(async () => {
    demo = start();
    await Promise.race([once(demo.child.stdout, "data"), demo.closed]);
    [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(demo.output) ?? assert.fail(demo.output);
    demo.output = "";
    browser = await openBrowser("chromium", url);
    ({ page } = browser);
  });
  after(async () => {
    demo.child.kill();
    await browser?.close();
  });

  async function finishedSteps() {
    await page.waitForSelector("#status[data-state]:not([data-state=running])");
    return page.$$eval(".lane .step", (steps) =>
      steps.map((step) => {
        const badge = step.closest(".lane").querySelector(".badge");
        return {
          place: step.parentElement.className,
          ownColour: getComputedStyle(step).backgroundColor === getComputedStyle(badge).backgroundColor,
          operation: badge.querySelector(".name").textContent,
          shown: step.querySelector(".value").textContent,
          spoken: step.querySelector(".spoken").textContent,
        };
      }),
    );
  }

  async function assertAllRight() {
    const steps = await finishedSteps();
    assert.equal(steps.length, 35);
    for (const { ownColour, shown, operation } of steps) assert.deepEqual([ownColour, shown], [true, operation]);
    assert.match(await page.getByRole("status").textContent(), /All 35 steps.*20 on the page, 15 in the worker/);
  }

  it("draws every step, on the page and in the worker, with its own operation's colour and letter", assertAllRight);

  it("explains a step of the page on a click, and one of the worker on a key", async () => {
    const stepOfB = (place, name) => page.locator(`.lane:nth-child(2) ol.${place}`).getByRole("button", { name });
    const explanation = async () => (await page.locator("#why").innerText()).replace(/\n+/g, "\n");

    await stepOfB("page", "timer").click();
    assert.match(
      await explanation(),
      /^Operation B, the "timer" step in the page\ncurrent is "B"\.\nIt was set by a run/,
    );
    assert.match(await explanation(), /(await at operate \(\S+page\.js:\d+:\d+\)\s+){4}setTimeout at \S+page\.js/);

    await stepOfB("worker", "all").press("Enter");
    assert.match(await explanation(), /in the worker\ncurrent is "B"[^]*first:(\s+await at work \S+){2}$/);
    assert.equal(await page.locator("[aria-current]").count(), 1);
  });

  it("goes wrong in both places with a plain global, and says so in words as well as colour", async () => {
    await page.getByRole("switch", { name: "plain global" }).press("Space");
    const wrong = (await finishedSteps()).filter(({ ownColour }) => !ownColour);
    assert.deepEqual(new Set(wrong.map(({ place }) => place)), new Set(["page", "worker"]));
    for (const { shown, spoken } of wrong) assert.match(`${shown} ${spoken}`, /^([A-E])✗ .*read \1, wrong$/);
    assert.match(await page.getByRole("status").textContent(), new RegExp(`${wrong.length} of 35 steps`));
    await page.locator(".lane .wrong button").first().click();
    assert.match(await page.locator("#why").innerText(), /keeps no record of who wrote it/);
  });

  it("shows only the last run when the switch is thrown during another", async () => {
    await page.getByRole("button", { name: "Run again" }).click();
    await page.getByRole("switch").uncheck();
    await assertAllRight();
  });

  it("fits a narrow screen", async () => {
    await page.setViewportSize({ width: 320, height: 640 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  });

  it("refuses requests that it does not know", async () => {
    const answer = async (path) => {
      const response = await fetch(url + path);
      return `${response.status} ${await response.text()}`;
    };
    assert.equal(await answer("work?store=other&operation=A"), "400 store must be one of: context,global");
    assert.match(await answer("work?store=context&operation=Z"), /^400 operation must be one of/);
    assert.equal(await answer("constructor"), "404 Not found");
  });

  it("has raised no error on the page and no warning in workerd", () => {
    assert.deepEqual(browser.errors(), []);
    assert.equal(demo.output, "");
  });

  it("names the cause when its port is taken or is no number", async () => {
    for (const [PORT, cause] of [
      [new URL(url).port, /already in use/i],
      ["http", /PORT must be a number/],
    ]) {
      const other = start({ PORT });
      assert.equal((await other.closed)[0], 1);
      assert.match(other.output, cause);
    }
  });

  it("stops workerd on Ctrl+C, after which the page says that the worker is gone", async () => {
    demo.child.kill("SIGINT");
    await demo.closed;
    await page.getByRole("button", { name: "Run again" }).click();
    await finishedSteps();
    assert.match(await page.getByRole("status").textContent(), /The worker did not answer/);
  });
});
