/** Tasks start, replace, cancel and reuse operations on shared objects, by patched and unpatched paths. */
import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { BROWSERS, openBrowser } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { startServer } from "../support/server.js";
import { sleep } from "../support/sleep.js";
import { startWorker } from "../support/workerd.js";

const SEEDS = Number(process.env.SEEDS ?? 12);

const IMPORTS = `
  import { playAll } from "./test/patches/shared-objects/stage.js";
  import portable from "./test/patches/shared-objects/portable.js";`;

const NATIVES = `<script>var natives = {
  innerHTML: Object.getOwnPropertyDescriptor(Element.prototype, "innerHTML").set,
  setAttribute: Element.prototype.setAttribute,
  appendChild: Node.prototype.appendChild,
  open: XMLHttpRequest.prototype.open,
  send: XMLHttpRequest.prototype.send,
  abort: XMLHttpRequest.prototype.abort,
  readAsText: FileReader.prototype.readAsText,
  continue: IDBCursor.prototype.continue,
  play: Animation.prototype.play,
  volume: Object.getOwnPropertyDescriptor(HTMLMediaElement.prototype, "volume").set,
  scrollTo: Element.prototype.scrollTo,
}</script>`;

const page = (tag) => `<!doctype html>${NATIVES}<script ${tag}></script><body><script src="/subjects.js"></script>`;

const server = await startServer({
  "/setters": page('src="/dist/async-context.min.js"'),
  "/thorough": page('src="/dist/async-context.full.min.js" data-async-context-loads="thorough"'),
  "/subjects.js": await bundle(
    {
      source: `${IMPORTS}
        import dom, { blocker } from "./test/patches/shared-objects/dom.js";
        import rare from "./test/patches/shared-objects/rare.js";
        import windows from "./test/patches/shared-objects/windows.js";
        const { image, picture, link, frame, audio, script, request, fileReader, cursor } = dom;
        const groups = {
          plain: { ...dom, ...portable },
          // These hold up the page, which would disturb the model of an animation. Only Firefox nests tasks.
          blocking: { ...(self.InternalError && { blocker, request, fileReader, cursor }), ...windows },
          full: { image, picture, link, frame, audio, script, ...rare },
        };
        self.play = (seeds, group) => playAll(groups[group], seeds);`,
    },
    { format: "iife" },
  ),
  async "*"(request) {
    const { pathname, searchParams } = new URL(request.url, server.origin);
    await sleep(Number(searchParams.get("delay")));
    if (searchParams.has("missing")) return null;
    if (pathname == "/announces.html") return "<script>parent.announce[location.hash.slice(1)](window)</script>";
    return pathname.endsWith(".svg") ? '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>' : "/* text */";
  },
});
after(server.close);

function assertNoWrongRead(t, tallies) {
  t.diagnostic(`right reads: ${Object.entries(tallies).map(([name, { right }]) => `${name} ${right}`)}`);
  assert.deepEqual(
    Object.values(tallies).flatMap(({ wrong }) => wrong.slice(0, 2)),
    [],
  );
  for (const [name, { right }] of Object.entries(tallies)) assert.ok(right > 0, `${name} only ever read the default`);
}

describe("no read on a shared object is another task's", () => {
  for (const name of BROWSERS) {
    it(`in ${name}`, async (t) => {
      const browser = await openBrowser(name, `${server.origin}/setters`);
      t.after(browser.close);
      await t.test("by default", async (t) =>
        assertNoWrongRead(t, await browser.evaluate((seeds) => self.play(seeds, "plain"), SEEDS)),
      );
      await t.test("with synchronous requests and other windows", async (t) =>
        assertNoWrongRead(t, await browser.evaluate((seeds) => self.play(seeds, "blocking"), SEEDS)),
      );
      await browser.goto(`${server.origin}/thorough`);
      await t.test("with the full tag and thorough loads", async (t) =>
        assertNoWrongRead(t, await browser.evaluate((seeds) => self.play(seeds, "full"), SEEDS)),
      );
    });
  }

  for (const flags of [[], ["nodejs_compat"]]) {
    it(`in workerd with [${flags}]`, async (t) => {
      const source = `import "async-context-polyfill"; ${IMPORTS}
        export default { fetch: async () => Response.json(await playAll(portable, ${SEEDS})) };`;
      const worker = await startWorker({ source }, { flags });
      t.after(() => worker.dispose());
      assertNoWrongRead(t, await (await worker.dispatchFetch("http://localhost/")).json());
    });
  }
});
