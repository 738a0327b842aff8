import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync, cpSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import plugin from "async-context-polyfill/plugin";
import { openInBrowser } from "../support/browsers.js";
import { ROOT } from "../support/bundle.js";

/** Gives one file to the plugin as Rollup would. Returns `{ code, map }`, or nothing if the file is left alone. */
export const transform = (code, id = "/app/file.js") => plugin.rollup().transform.handler.call({}, code, id);

export const compile = (code, id) => transform(code, id)?.code ?? code;

export const PEERS = ["unplugin", "oxc-parser", "magic-string"];

/** A folder with `files`, a copy of the built package in its node_modules, and links to the `packages` named. */
export function createProject(files, packages = []) {
  const root = mkdtempSync(join(tmpdir(), "async-context-plugin-"));
  const write = (name, content) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  for (const name of ["package.json", "dist"]) {
    cpSync(join(ROOT, name), join(root, "node_modules/async-context-polyfill", name), { recursive: true });
  }
  for (const name of packages)
    symlinkSync(join(ROOT, "node_modules", name), join(root, "node_modules", name), "junction");
  return { root, write, remove: () => rmSync(root, { recursive: true, force: true }) };
}

/** A script for a page under `visit`: reports its errors, so that a broken page fails at once. */
export const REPORT_ERRORS = `<script>
  window.report = (result) => parent.postMessage(result, "*");
  addEventListener("error", (event) => report({ error: event.message ?? "cannot load " + event.target.src }), true);
  addEventListener("unhandledrejection", ({ reason }) => report({ error: reason + "\\n" + reason?.stack }));
</script>`;

export const pageWith = (script) =>
  `<!doctype html><meta charset="utf-8">${REPORT_ERRORS}<body><script type="module" src="${script}"></script>`;

const driver = (urls) => `<!doctype html><body><script type="module">
  const results = [];
  for (const src of ${JSON.stringify(urls)}) {
    const frame = document.body.appendChild(Object.assign(document.createElement("iframe"), { src }));
    results.push(await new Promise((resolve) => {
      onmessage = ({ data, source }) => source === frame.contentWindow && resolve(data);
      setTimeout(resolve, 120_000, { error: "no result" });
    }));
    frame.remove();
  }
  fetch("/results", { method: "POST", body: JSON.stringify(results) });
</script>`;

/**
 * Opens each of `urls` in a frame of one browser, and returns what each passed to `report`.
 * `serve(path)` gives the text of a page or script at a relative URL.
 */
export async function visit(browserName, urls, serve) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    if (pathname === "/results") server.emit("results", JSON.parse(await text(request)));
    const body = pathname === "/" ? driver(urls) : await serve(pathname);
    response.writeHead(body === undefined ? 404 : 200, {
      "content-type": /\.m?js$/.test(pathname) ? "text/javascript; charset=utf-8" : "text/html; charset=utf-8",
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = await openInBrowser(browserName, `http://127.0.0.1:${server.address().port}/`);
  try {
    return (await once(server, "results", { signal: AbortSignal.timeout(400_000) }))[0];
  } finally {
    await browser.close();
    server.close().closeAllConnections();
  }
}
