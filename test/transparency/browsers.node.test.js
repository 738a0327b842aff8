/** README.md tells how this works. */
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { BROWSERS, BROWSERS_FOR_OPTIONS, openBrowser } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { startServer } from "../support/server.js";
import { chosen, readBuilt, wordsOf } from "./build.js";
import { judge } from "./judge.js";
import { KNOWN_MUTED } from "./known.js";
import { TYPES } from "./realm/stories.js";

const PLAIN_FILE = "async-context.min.js";
const FULL_FILE = "async-context.full.min.js";

/**
 * The script tag's file and attributes. A member that the default set-up has had gets only its ordinary calls under another,
 * unless the option `concerns` it.
 */
const SETUPS = chosen({
  default: { file: PLAIN_FILE, attributes: {} },
  thorough: {
    file: FULL_FILE,
    attributes: { "data-async-context-loads": "thorough" },
    concerns: "^(Node|Element|DocumentFragment|ShadowRoot)\\.prototype\\.(?!on)",
  },
  stacks: {
    file: PLAIN_FILE,
    attributes: { "data-async-context-preserve": "stacks" },
    concerns: "Promise",
  },
  registration: {
    file: PLAIN_FILE,
    attributes: { "data-async-context-listeners": "registration" },
    concerns: "EventListener|(^|\\.)on",
  },
});

const script = (file) =>
  bundle(fileURLToPath(new URL(file, import.meta.url)), { format: "iife", banner: { js: '"use strict";' } });

const polyfill = readBuilt(PLAIN_FILE);
const sources = Object.fromEntries(SETUPS.map(([, { file }]) => [`/lib/${file}`, readBuilt(file)]));
const whereAmI = "export default import.meta.url";

const routes = {
  "/": '<!doctype html><body><script src="/page.js"></script>',
  "/page.js": await script("page.js"),
  "/frame": '<!doctype html><script src="/app/frame.js"></script><body>',
  "/app/frame.js": await script("realm/frame.js"),
  "/app/failing.js": await script("realm/failing-app.js"),
  [`/lib/${PLAIN_FILE}`]: polyfill,
  ...sources,
  "/where.js": whereAmI,
  "/app/where.js": whereAmI,
  "/lib/where.js": whereAmI,
  "/method": ({ method }) => (method == "OPTIONS" ? null : method),
};
const site = await startServer(routes, { headers: { "access-control-allow-origin": "*" } });
const cdn = await startServer({ "/async-context.js": polyfill }, { headers: { "access-control-allow-origin": "*" } });
after(() => Promise.all([site.close(), cdn.close()]));

const TAGS = {
  none: "",
  own: `<script src="/lib/${PLAIN_FILE}"></script>`,
  anonymous: `<script src="${cdn.origin}/async-context.js" crossorigin="anonymous"></script>`,
  bare: `<script src="${cdn.origin}/async-context.js"></script>`,
};
for (const [name, tag] of Object.entries(TAGS)) {
  routes[`/tag/${name}`] = `<!doctype html>
    <script>var warnings = []; console.warn = (...args) => warnings.push(args.join(" "))</script>
    ${tag}<body><script src="/app/failing.js"></script>`;
}

const words = wordsOf(Object.values(sources).join());

/** Every browser gets both tags, and the full one comes with the thorough set-up. */
const setupsIn = (runtime) =>
  SETUPS.filter(([name]) => name == "default" || name == "thorough" || BROWSERS_FOR_OPTIONS.includes(runtime));

/** With no driver, which would slow a page that throws this much. */
async function runPage(runtime) {
  routes["/plan"] = JSON.stringify({ setups: setupsIn(runtime), tags: Object.keys(TAGS), words });
  const posted = site.nextPost("/results", 400_000);
  const browser = await openBrowser(runtime, site.origin, { driver: false });
  try {
    const results = await posted;
    assert.ifError(results.error);
    return results;
  } finally {
    await browser.close();
  }
}

for (const runtime of BROWSERS) {
  describe(runtime, () => {
    let setups, tags;
    before(async () => ({ setups, tags } = await runPage(runtime)));

    for (const [setup] of setupsIn(runtime)) {
      it(`with the ${setup} options, a page sees only the known differences`, (t) => {
        const { members, stories, seconds } = setups[setup];
        t.diagnostic(
          `${members.members.length} members, ${members.count + stories.count} comparisons, ${seconds.toFixed(1)} s`,
        );
        for (const name of ["setTimeout", "Promise.prototype.then", "EventTarget.prototype.addEventListener"])
          assert.ok(members.members.includes(name), `${name} was not found to be replaced`);
        judge({ runtime, setup }, [stories, members]);
      });

      it(`with the ${setup} options, listeners outlive uninstall and can still be removed`, () => {
        assert.deepEqual(setups[setup].uninstalled, {
          // Two targets, each with two listeners in two phases.
          callsBeforeRemoval: TYPES.length * 8,
          callsAfterRemoval: 0,
          handlerIsItself: true,
          left: [],
        });
      });
    }

    const errorsOf = (tag) =>
      Object.keys(tags.none.errors).filter((name) => tags[tag].errors[name] != tags.none.errors[name]);

    it("with no polyfill, each of the failing page's errors reaches it", () => {
      for (const [name, error] of Object.entries(tags.none.errors)) assert.match(error, /^\w+Error$/, name);
    });

    it("a tag from the page's origin hides no error, and gives no warning", () => {
      assert.deepEqual(tags.own, tags.none);
    });

    it("a tag from another origin with crossorigin hides no error but the known, and gives no warning", () => {
      assert.deepEqual(errorsOf("anonymous"), KNOWN_MUTED.errors[runtime] ?? []);
      assert.deepEqual(tags.anonymous.warnings, []);
    });

    it("a tag from another origin without crossorigin gives one warning, which names the attribute", (t) => {
      t.diagnostic(`it hides: ${errorsOf("bare").join(", ") || "nothing"}`);
      assert.equal(tags.bare.warnings.length, 1);
      assert.match(tags.bare.warnings[0], /crossorigin="anonymous"/);
    });
  });
}
