/** The parts of a browser that the conformance suite does not reach. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { chromium } from "playwright";
import { BROWSERS, findBrowser, openBrowser } from "../support/browsers.js";
import { bundle, ROOT } from "../support/bundle.js";
import runner from "../support/runner-code.js";
import { startServer } from "../support/server.js";
import { Project } from "./support/project.js";

/** A worklet has no timers, so both tasks wait for a message from the page. */
const WORKLET = `
  ${readFileSync(join(ROOT, "dist/async-context.min.js"), "utf8")}
  const user = new AsyncContext.Variable({ defaultValue: "outside" });
  registerProcessor("reader", class extends AudioWorkletProcessor {
    constructor() {
      super();
      const message = new Promise((resolve) => (this.port.onmessage = resolve));
      const task = async () => (await message, user.get() + (await null, user.get()));
      Promise.all([user.run("a", task), user.run("b", task), task()]).then((reads) => this.port.postMessage(reads));
    }
    process() {
      return true;
    }
  });`;

async function askWorklet() {
  const audio = new OfflineAudioContext(1, 128, 44_100);
  await audio.audioWorklet.addModule("/worklet.js");
  const node = new AudioWorkletNode(audio, "reader");
  const answer = new Promise((resolve) => (node.port.onmessage = ({ data }) => resolve(data)));
  node.port.postMessage("go on");
  return answer;
}

for (const name of BROWSERS) {
  it(`the script tag's file carries a value across await in an audio worklet in ${name}`, async (t) => {
    const server = await startServer({ "/": "<!doctype html>", "/worklet.js": WORKLET });
    t.after(server.close);
    const browser = await openBrowser(name, server.origin);
    t.after(browser.close);
    assert.deepEqual(await browser.evaluate(askWorklet), ["aa", "bb", "outsideoutside"]);
  });
}

const BACKGROUND = `
  import { carryContext, install } from "async-context-polyfill/install";
  const user = new (install().AsyncContext.Variable)({ defaultValue: "default" });
  const { local } = chrome.storage;
  const readInCallback = () => new Promise((resolve) => local.get("key", () => resolve(user.get())));
  const readAfterAwait = async () => (await local.get("key"), user.get());
  const inBoth = (read) => Promise.all(["a", "b"].map((name) => user.run(name, read)));
  globalThis.reads = (async () => {
    const plain = await inBoth(readInCallback);
    local.get = carryContext(local.get);
    return { plain, carried: await inBoth(readInCallback), awaited: await inBoth(readAfterAwait) };
  })();`;

if (BROWSERS.includes("chromium")) {
  it("in an extension's service worker, promises carry a value, and callbacks do with carryContext", async (t) => {
    const project = new Project();
    const background = { service_worker: "background.js" };
    const manifest = { manifest_version: 3, name: "Reader", version: "1", permissions: ["storage"], background };
    project.write("manifest.json", JSON.stringify(manifest));
    project.write("background.js", await bundle({ source: BACKGROUND }, { format: "iife" }));
    const browser = await chromium.launchPersistentContext(join(project.scratch, "profile"), {
      executablePath: (await findBrowser("chromium")).executable,
      args: [
        ...runner.CHROMIUM_ARGS,
        `--disable-extensions-except=${project.root}`,
        `--load-extension=${project.root}`,
      ],
    });
    t.after(() => browser.close().finally(() => project.remove()));
    const worker = browser.serviceWorkers()[0] ?? (await browser.waitForEvent("serviceworker"));
    let reads;
    // The driver may reach the worker before its script has run.
    while (!reads) reads = await worker.evaluate(() => globalThis.reads);
    assert.deepEqual(reads, { plain: ["default", "default"], carried: ["a", "b"], awaited: ["a", "b"] });
  });
}
