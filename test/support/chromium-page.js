import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright";
import { CHROMIUM_OPTIONS } from "./browsers.js";
import { bundle, ROOT } from "./bundle.js";

/**
 * Opens a page with the script tag in Chromium, which has `gc()`, and gives it `entry`'s exports as `subject`.
 * Any other path answers with an empty script.
 */
export async function withChromiumPage({ entry, attributes = "" }, body) {
  const files = {
    "/": [
      "text/html",
      `<!doctype html><script ${attributes} src="/polyfill.js"></script><script src="/subject.js"></script><body>`,
    ],
    "/polyfill.js": ["text/javascript", readFileSync(join(ROOT, "dist/async-context.min.js"))],
    "/subject.js": ["text/javascript", await bundle(entry, { format: "iife", globalName: "subject" })],
  };
  const server = createServer((request, response) => {
    const [type, content] = files[request.url] ?? ["text/javascript", ";"];
    request.resume().on("end", () => response.writeHead(200, { "content-type": type }).end(content));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  let browser;
  try {
    browser = await chromium.launch(CHROMIUM_OPTIONS);
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return await body(page);
  } finally {
    await browser?.close();
    server.close().closeAllConnections();
  }
}
