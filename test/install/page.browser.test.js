import { assert } from "chai";
import { loadFrame, runIn, SCRIPT_TAG } from "../support/frame.js";

const withAttributes = (attributes) => SCRIPT_TAG.replace("<script", `<script ${attributes}`);

afterEach(() => document.querySelectorAll("iframe").forEach((frame) => frame.remove()));

/** What is read after an await of a primitive, in a timer, and in a listener. */
async function probe() {
  const variable = new AsyncContext.Variable({ defaultValue: "default" });
  const target = new EventTarget();
  let heard;
  variable.run("adder", () => target.addEventListener("ping", () => (heard = variable.get())));
  variable.run("dispatcher", () => target.dispatchEvent(new Event("ping")));
  return Promise.all([
    variable.run("mine", async () => (await 1, variable.get())),
    variable.run("mine", () => new Promise((resolve) => setTimeout(() => resolve(variable.get())))),
    heard,
  ]);
}

describe("the script tag", () => {
  for (const [attributes, expected] of [
    ["", ["mine", "mine", "dispatcher"]],
    ['data-cfasync="false" data-disable="schedulers"', ["mine", "mine", "dispatcher"]],
    ['data-async-context-await-depth="0"', ["default", "mine", "dispatcher"]],
    ['data-async-context-disable="schedulers, await"', ["default", "default", "dispatcher"]],
    ['data-async-context-preserve="stacks"', ["mine", "mine", "dispatcher"]],
    ['data-async-context-listeners="registration"', ["mine", "mine", "adder"]],
  ]) {
    it(`with [${attributes}] reads ${expected}`, async () => {
      assert.deepEqual(await runIn(await loadFrame(withAttributes(attributes)), probe), expected);
    });
  }

  for (const [attributes, message] of [
    ['data-async-context-depth="1"', /unknown option "depth"; known: backing, awaitDepth/],
    ['data-async-context-disable="timers"', /unknown patch "timers"; known: promise/],
    ['data-async-context-await-depth="many"', /awaitDepth must be an integer/],
    ['data-async-context-loads="all"', /unknown loads "all"; known: setters, thorough/],
    ['data-async-context-loads="thorough"', /thorough loads need async-context.full.min.js/],
    ["data-async-context-await-depth", /awaitDepth must be an integer/],
  ]) {
    it(`refuses ${attributes}`, async () => {
      const page = await loadFrame(withAttributes(attributes));
      assert.match(page.errors[0], message);
      assert.notProperty(page, "AsyncContext");
    });
  }

  it("with the loads patch off leaves insertions, markup and attributes unpatched", async () => {
    const look = `[Node.prototype.appendChild, Node.prototype.cloneNode, Element.prototype.append,
      Element.prototype.setAttribute, Object.getOwnPropertyDescriptor(Element.prototype, "innerHTML").set]`;
    const page = await loadFrame(
      `<script>var before = ${look}</script>${withAttributes('data-async-context-disable="loads"')}<script>var after = ${look}</script>`,
    );
    assert.sameOrderedMembers([...page.after], [...page.before]);
  });

  it("is not misled by an element with the id AsyncContext", async () => {
    assert.deepEqual(await runIn(await loadFrame(`<p id="AsyncContext"></p>${SCRIPT_TAG}`), probe), [
      "mine",
      "mine",
      "dispatcher",
    ]);
  });

  it("is joined by a second tag and by an import, which patch nothing", async () => {
    const page = await loadFrame(
      `${SCRIPT_TAG}<script>var first = [AsyncContext, Promise.prototype.then, setTimeout]</script>${SCRIPT_TAG}`,
    );
    const { AsyncContext } = await page.eval(`import("${location.origin}/dist/index.js")`);
    assert.sameOrderedMembers([AsyncContext, page.Promise.prototype.then, page.setTimeout], [...page.first]);
    assert.lengthOf(page.errors, 0);
  });

  for (const frozen of ["Promise.prototype", "Promise", "EventTarget.prototype", "HTMLIFrameElement.prototype"]) {
    it(`leaves no half-made install when ${frozen} is frozen`, async () => {
      const look = `[Promise.prototype.then, Promise.resolve, setTimeout, EventTarget.prototype.addEventListener, ReadableStream,
        Object.getOwnPropertyDescriptor(Promise.prototype, "constructor").value]`;
      const page = await loadFrame(
        `<script>Object.freeze(${frozen}); var after, before = ${look}</script>${SCRIPT_TAG}<script>after = ${look}</script>`,
      );
      assert.match(page.errors[0], /cannot patch a frozen built-in, ".+"; load it first/);
      assert.notProperty(page, "AsyncContext");
      assert.sameOrderedMembers([...page.after], [...page.before]);
    });
  }

  it("goes on working when the built-ins are frozen after it", async () => {
    const page = await loadFrame(
      `${SCRIPT_TAG}<script>[Object, Function, Array, Promise, EventTarget].forEach((C) => Object.freeze(Object.freeze(C).prototype))</script>`,
    );
    assert.deepEqual(await runIn(page, probe), ["mine", "mine", "dispatcher"]);
  });
});

describe("an inline handler", () => {
  it("runs in the context that made its element, also from a template", async () => {
    const reads = await runIn(await loadFrame(SCRIPT_TAG), async () => {
      const variable = new AsyncContext.Variable();
      const markup = `<img src="data:," onerror="report()">`;
      const readOnError = (make) =>
        new Promise((resolve) => {
          self.report = () => resolve(variable.get() ?? "default");
          variable.run("maker", make);
        });
      const template = Object.assign(document.createElement("template"), { innerHTML: markup });
      return [
        await readOnError(() => (document.body.innerHTML = markup)),
        await readOnError(() => document.body.append(document.importNode(template.content, true))),
        await readOnError(() => document.body.append(template.content.cloneNode(true))),
      ];
    });
    assert.deepEqual(reads, ["maker", "maker", "maker"]);
  });
});

describe("a stream that a call which is not patched consumes", () => {
  it("is not pulled in the context that made it", async () => {
    const read = await runIn(await loadFrame(SCRIPT_TAG), () => {
      const variable = new AsyncContext.Variable({ defaultValue: "default" });
      return new Promise((resolve) => {
        const pull = () => resolve(variable.get());
        const stream = variable.run("maker", () => new ReadableStream({ pull }, { highWaterMark: 0 }));
        const copy = variable.run("cloner", () => new Response(stream).clone());
        variable.run("cloner", () => copy.text());
      });
    });
    assert.oneOf(read, ["default", "cloner"]);
  });
});

describe("a throwing callback", () => {
  it("is reported once, and leaves the next listener and the next task their own contexts", async () => {
    const page = await loadFrame(SCRIPT_TAG);
    const reads = await runIn(page, async () => {
      const variable = new AsyncContext.Variable({ defaultValue: "default" });
      const fail = () =>
        variable.run("thrower", () => {
          throw new Error("expected");
        });
      const reads = [];
      const request = new XMLHttpRequest();
      request.addEventListener("load", fail);
      request.addEventListener("load", () => reads.push(variable.get()));
      request.open("GET", "/package.json");
      variable.run("sender", () => (request.send(), setTimeout(fail), queueMicrotask(fail)));
      await new Promise((resolve) => (request.onloadend = resolve));
      await new Promise((resolve) => setTimeout(resolve, 10));
      return [...reads, variable.get()];
    });
    assert.deepEqual(reads, ["sender", "default"]);
    assert.lengthOf(page.errors, 3);
  });
});

describe("unhandledrejection", () => {
  async function reported(attributes, names) {
    const page = await loadFrame(`${withAttributes(attributes)}<script>
      var reasons = [];
      onunhandledrejection = (event) => (reasons.push(event.reason), false);
      const cases = {
        inspected: () => Promise.reject("inspected").constructor,
        chained: () => { const promise = Promise.reject("chained"); promise.constructor; promise.then(); },
        resolved: () => Promise.resolve(Promise.reject("resolved")),
        tried: () => Promise.try(() => Promise.reject("tried")),
        awaited: async () => { try { await Promise.reject("awaited"); } catch {} },
      };
      for (const name of ${JSON.stringify(names)}) new AsyncContext.Variable().run(1, cases[name]);
      setTimeout(() => Promise.reject("last"));
    </script>`);
    while (!page.reasons.includes("last")) await new Promise((resolve) => setTimeout(resolve, 10));
    return [...page.reasons].slice(0, -1).sort();
  }

  it("fires for what Promise.resolve and Promise.try pass on, and not for what an await caught", async () => {
    assert.deepEqual(await reported("", ["resolved", "tried", "awaited"]), ["resolved", "tried"]);
  });

  it("limit: does not fire for a promise whose constructor was read", async () => {
    assert.deepEqual(await reported("", ["inspected"]), []);
  });

  it("remedy: does, once, for such a promise after then()", async () => {
    assert.deepEqual(await reported("", ["chained"]), ["chained"]);
  });

  it("remedy: does with the tracker off", async () => {
    assert.deepEqual(await reported('data-async-context-disable="await"', ["inspected"]), ["inspected"]);
  });
});

describe("a same-origin frame", () => {
  it("with a tag of its own shares its parent's AsyncContext", async () => {
    const parent = await loadFrame(SCRIPT_TAG);
    const child = await loadFrame(`${SCRIPT_TAG}<script>var early = AsyncContext</script>`, parent);
    assert.equal(child.early, parent.AsyncContext);
    assert.deepEqual(await runIn(child, probe), ["mine", "mine", "dispatcher"]);
  });

  it("is still told of its own callbacks' errors", async () => {
    const parent = await loadFrame(SCRIPT_TAG);
    const child = await loadFrame("", parent);
    await runIn(child, () => {
      const fail = () => {
        throw new Error("expected");
      };
      addEventListener("message", fail);
      addEventListener("message", { handleEvent: fail });
      setTimeout(fail);
      postMessage("", "*");
      return new Promise((resolve) => addEventListener("message", () => setTimeout(resolve, 10)));
    });
    assert.deepEqual([child.errors.length, parent.errors.length], [3, 0]);
  });

  it("can be removed in the middle of its work", async () => {
    const parent = await loadFrame(SCRIPT_TAG);
    const child = await loadFrame("", parent);
    const reads = await runIn(
      parent,
      async (child) => {
        const variable = new AsyncContext.Variable({ defaultValue: "default" });
        variable.run("frame's", child.eval("async () => { for (let i = 0; i < 50; i++) await (async () => {})(); }"));
        variable.run("remover", () => child.frameElement.remove());
        await 1;
        return variable.get();
      },
      child,
    );
    assert.equal(reads, "default");
    assert.deepEqual(await runIn(parent, probe), ["mine", "mine", "dispatcher"]);
  });

  it("is restored by uninstall", async () => {
    const parent = await loadFrame(SCRIPT_TAG);
    const child = await loadFrame("<script>var native = setTimeout</script>", parent);
    assert.notEqual(child.setTimeout, child.native);
    (await parent.eval(`import("${location.origin}/dist/install.js")`)).install().uninstall();
    assert.equal(child.setTimeout, child.native);
    assert.notProperty(child, "AsyncContext");
  });
});
