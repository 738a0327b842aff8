import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { gate } from "../../libraries/support.js";
import { openBrowser } from "../../support/browsers.js";
import { startServer } from "../../support/server.js";
import { askAtOnce, recipe, USERS } from "./support.js";

describe("Next.js", () => {
  const project = recipe("nextjs");
  project.env.NEXT_TELEMETRY_DISABLED = "1";

  /** `prepare` edits the project first, and returns the way back. */
  function describeApp(title, { command, compiled, prepare }) {
    describe(title, () => {
      const readsOf = (user) => ({ afterTimer: user, afterBody: user, inGenerator: compiled ? user : "nobody" });
      let server, registry, restore;

      before(async () => {
        restore = prepare?.();
        // `next dev` has no switch for its update check, so that goes to an empty registry.
        registry = await startServer();
        project.env.npm_config_registry = registry.origin;
        if (command == "start") {
          const { stdout, stderr } = await project.run("next", "build");
          assert.doesNotMatch(stdout + stderr, /async-context-polyfill/, "the build has no warning about the package");
        }
        const ready = /Local: +(http:\S+)\s.*Ready/s;
        server = await project.serve(ready, "next", command, "--hostname=127.0.0.1", "--port=0");
      });
      after(async () => {
        await server?.stop();
        await registry?.close();
        restore?.();
      });

      for (const path of ["/middleware", "/api/edge", "/api/node"]) {
        it(`keeps overlapping requests to ${path} apart`, async () => {
          const answers = await askAtOnce(server.origin + path);
          assert.deepEqual(
            answers.map((text) => JSON.parse(text)),
            USERS.map(readsOf),
          );
        });
      }

      it("keeps overlapping renders of a server component apart", async () => {
        const pages = await askAtOnce(server.origin);
        assert.deepEqual(
          pages.map((html) => JSON.parse(/<pre id="server">(.*?)<\/pre>/.exec(html)[1].replaceAll("&quot;", '"'))),
          USERS.map((user) => ({ ...readsOf(user), afterHeaders: user })),
        );
        for (const html of pages) assert.match(html, /<p id="child">nobody</);
      });

      it("keeps a client component's tasks apart", async (t) => {
        const { page, errors, close } = await openBrowser("chromium", server.origin);
        t.after(close);
        assert.deepEqual(JSON.parse(await page.locator("#client").textContent()), ["ada", "bob"].map(readsOf));
        assert.deepEqual(errors(), []);
        assert.doesNotMatch(server.output(), /async-context-polyfill|error/i);
      });

      it("gives the effects and actions of overlapping real clicks their own click", async (t) => {
        const { page, errors, messages, close } = await openBrowser("chromium", `${server.origin}/clicks/start`);
        t.after(close);
        const click = (name) => page.getByRole("button", { name }).click();
        const reported = (step) => page.locator("#reads li", { hasText: step }).first().waitFor();
        await reported("page start");

        const gates = { navigation: gate(), answer: gate(), actions: gate() };
        let answers = 0;
        const hold = (pattern, gateOf) => page.route(pattern, (route) => gateOf().then(() => route.continue()));
        await hold("**/clicks/tea*", () => gates.navigation);
        await hold("**/api/node*", () => (answers++ ? gates.actions : gates.answer));

        for (const name of ["Ask", "Open tea", "Expand"]) await click(name);
        await reported("a transition");
        gates.navigation.open();
        await reported("page tea");
        for (const name of ["Add tea", "Add milk"]) await click(name);
        gates.answer.open();
        await reported("an answer");
        gates.actions.open();
        await reported("for milk");

        assert.deepEqual(
          [...new Set(await page.locator("#reads li").allTextContents())],
          [
            "effect of the page start: no click",
            "effect of a transition: Expand",
            "effect of the page tea: Open tea",
            "action for tea: Add tea",
            "effect after an answer: Ask",
            "action for milk: Add milk",
          ],
        );
        assert.deepEqual(
          [errors(), messages().filter(({ text }) => text.includes("async-context-polyfill"))],
          [[], []],
        );
      });
    });
  }

  describeApp("the production build, with the loader", { command: "start", compiled: true });

  describeApp("the dev server, with the loader", { command: "dev", compiled: true });

  describeApp("the production build with no loader, and the middleware as proxy.js, which runs in Node", {
    command: "start",
    compiled: false,
    prepare() {
      const [middleware, proxy] = ["middleware.js", "proxy.js"].map((file) => join(project.root, file));
      project.write("next.config.js", "export default { experimental: { agentUpgrade: false } };");
      renameSync(middleware, proxy);
      return () => renameSync(proxy, middleware);
    },
  });
});
