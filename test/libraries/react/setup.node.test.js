/** What the entry does where it cannot do its work, on a server, and to memory. */
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { useActionState } from "async-context-polyfill/react";
import React from "react";
import { renderToString } from "react-dom/server";
import { openBrowser } from "../../support/browsers.js";
import { startServer } from "../../support/server.js";
import { bundleReact, pageOf } from "./support.js";

/** `mount()` gives a function that starts a transition, and resolves to what its render and its effect read. */
const APP = `
  import "async-context-polyfill";
  import React, { createElement as h, startTransition, useEffect, useState } from "react";
  import { flushSync } from "react-dom";
  import { createRoot } from "react-dom/client";

  const loadEntry = () => require("async-context-polyfill/react");
  const task = new AsyncContext.Variable({ defaultValue: "default" });

  function mount(create = createRoot) {
    let setDone;
    function App() {
      const [done, set] = useState();
      const inRender = task.get();
      setDone = set;
      useEffect(() => done?.([inRender, task.get()]), [done]);
    }
    const root = create(document.body.appendChild(document.createElement("div")));
    flushSync(() => root.render(h(App)));
    return (value = "A") => new Promise((done) => task.run(value, startTransition, () => setDone(() => done)));
  }`;

describe("the React entry in Chromium", () => {
  const routes = { "/": pageOf("/page.js") };
  let server, browser;
  before(async () => {
    server = await startServer(routes);
    browser = await openBrowser("chromium");
  });
  after(async () => {
    await browser?.close();
    await server?.close();
  });

  /** Runs `body` after APP, and gives its result with the console's complaints. */
  async function run(body, options) {
    const source = `${APP}; globalThis.result = (async () => { ${body} })();`;
    routes["/page.js"] = await bundleReact({ source }, options);
    await browser.goto(server.origin);
    return browser.evaluate(async () => [await globalThis.result, globalThis.complaints]);
  }

  function assertWarnedOnce(complaints, pattern) {
    assert.equal(complaints.length, 1, complaints.join("\n"));
    assert.match(complaints[0], pattern);
  }

  it("is what gives a transition its context", async () => {
    assert.deepEqual(await run("return mount()()"), [["default", "default"], []]);
  });

  it("works when React DOM has loaded first", async () => {
    assert.deepEqual(await run("loadEntry(); return mount()()"), [["A", "A"], []]);
  });

  it("warns once if roots were made first, and follows them from then on", async () => {
    const [reads, complaints] = await run("mount(); const update = mount(); loadEntry(); return update()");
    assert.deepEqual(reads, ["A", "A"]);
    assertWarnedOnce(complaints, /A root was made before this entry was imported.*docs\/react\.md#set-up/);
  });

  it("follows the roots of a second copy of React, which has its own scheduler", async () => {
    const source = `${APP}; globalThis.mountInOtherCopy = mount;`;
    routes["/other.js"] = await bundleReact({ source }, { version: 18 });
    const body = `loadEntry(); await import(location + "other.js"); return Promise.all([mount()(), mountInOtherCopy()("B")])`;
    const [reads, complaints] = await run(body);
    assert.deepEqual([reads.join(" "), complaints], ["A,A B,B", []]);
  });

  it("warns once of a scheduler whose tasks it cannot reach, and still binds the effects", async () => {
    const plugins = [
      {
        name: "post-task",
        setup: ({ onResolve, resolve }) =>
          onResolve({ filter: /^scheduler$/ }, ({ kind, resolveDir }) =>
            resolve("scheduler/unstable_post_task", { kind, resolveDir }),
          ),
      },
    ];
    const [reads, complaints] = await run("loadEntry(); const update = mount(); await update(); return update()", {
      plugins,
      banner: { js: "globalThis.global = globalThis;" },
    });
    assert.equal(reads[1], "A");
    assertWarnedOnce(complaints, /scheduler's tasks have an unknown shape/);
  });

  it("warns once of a React that it does not know, and leaves it alone", async () => {
    const [reads, complaints] = await run(`React.version = "20.0.0"; loadEntry(); mount(); return mount()()`);
    assert.deepEqual(reads, ["default", "default"]);
    assertWarnedOnce(complaints, /React 20\.0\.0 has an unknown shape/);
  });

  for (const owner of ["AsyncContext.Variable", "EventTarget"]) {
    it(`warns once if ${owner} is frozen, and the app runs`, async () => {
      const [reads, complaints] = await run(`Object.freeze(${owner}.prototype); loadEntry(); return mount()()`);
      assert.deepEqual(reads, ["default", "default"]);
      assertWarnedOnce(complaints, new RegExp(`${owner} is frozen`));
    });
  }

  it("prints nothing under act, and binds the effects", async () => {
    const body = `
      loadEntry();
      globalThis.IS_REACT_ACT_ENVIRONMENT = true;
      let update, reads;
      await React.act(async () => void (update = mount()));
      await React.act(async () => void (reads = update()));
      return (await reads)[1];`;
    assert.deepEqual(await run(body, { mode: "development" }), ["A", []]);
  });

  it("keeps no task's value once its effects have run", async () => {
    await run(`
      loadEntry();
      const root = (globalThis.root = createRoot(document.createElement("div")));
      const App = ({ done }) => useEffect(() => done(), [done]);
      globalThis.reference = new WeakRef({});
      const update = (done) => root.render(h(App, { done }));
      await new Promise((done) => task.run(reference.deref(), startTransition, update.bind(null, done)));`);
    await browser.gc();
    assert.equal(await browser.evaluate(() => globalThis.reference.deref()), undefined);
  });
});

describe("the React entry on a server", () => {
  it("lets React write the form of a Server Function, which works before the scripts have loaded", () => {
    const asServerFunction = (fn) =>
      Object.assign(fn, {
        $$FORM_ACTION: () => ({ name: "$ACTION_ID_1", action: "/order", method: "POST", data: new FormData() }),
        bind: () => asServerFunction(() => {}),
      });
    const htmlWith = (hook) => {
      const Form = () =>
        React.createElement("form", {
          action: hook(
            asServerFunction(() => {}),
            0,
          )[1],
        });
      return renderToString(React.createElement(Form));
    };
    assert.match(htmlWith(useActionState), /action="\/order"/);
    assert.equal(htmlWith(useActionState), htmlWith(React.useActionState));
  });
});
