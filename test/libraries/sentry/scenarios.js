/**
 * What an app does with Sentry. Each `run` gets the SDK and three tools: `report(text)` captures an error,
 * `navigate(path)` changes the route, and `reported(count)` waits until that many events have been sent.
 */
import { gate, range, tick } from "../support.js";

/** Starts an interval, and gives a function that has its next round do some work. */
function startPoll() {
  const jobs = [];
  setInterval(() => jobs.shift()?.(), 2);
  return (job) => new Promise((resolve) => jobs.push(() => resolve((async () => job())())));
}

const inTimer = (job) => new Promise((resolve) => setTimeout(() => resolve(job())));

/** After Sentry has caught an error in a callback, it ignores the page's errors until a timer has fired. */
const ignoredErrorsPassed = () => tick(5);

const fail = (text = "x") => {
  throw new Error(text);
};

function label(Sentry, id = "ada") {
  Sentry.setUser({ id });
  Sentry.setTag("task", id);
  Sentry.setExtra("task", id);
  Sentry.setContext(id, {});
  Sentry.addBreadcrumb({ message: id });
}

/** Ways for a task to fail with nobody to catch the error. */
const FAILURES = {
  "a rejection after a fetch": async (id) => (await fetch("/data"), fail(id)),
  "a rejection with a string": async (id) => (await tick(), Promise.reject(id)),
  "a throw in a timer": (id) => void setTimeout(() => fail(id)),
  "a throw in a microtask": (id) => queueMicrotask(() => fail(id)),
  "a throw in a handler of then": (id) => void tick().then(() => fail(id)),
  "an error of the engine's": (id) => void tick().then(() => null[id]),
  reportError: (id) => void setTimeout(() => reportError(new Error(id))),
  "a throw in a request's handler"(id) {
    const request = new XMLHttpRequest();
    request.open("GET", "/data");
    request.onload = () => fail(id);
    request.send();
  },
};

/** Ways to start work inside a scope that then ends. */
const STARTERS = {
  startSpan: (Sentry, fn) => Sentry.startSpan({ name: "my boot" }, fn),
  "an async startSpan": (Sentry, fn) => Sentry.startSpan({ name: "my boot" }, async () => (await tick(), fn())),
  "a root span": (Sentry, fn) => Sentry.startSpan({ name: "my boot", forceTransaction: true }, fn),
  startSpanManual: (Sentry, fn) => Sentry.startSpanManual({ name: "my boot" }, (span) => (span.end(), fn())),
  withScope: (Sentry, fn) => Sentry.withScope(() => fn()),
  "withScope of a given scope": (Sentry, fn) => Sentry.withScope(Sentry.getCurrentScope().clone(), () => fn()),
  withIsolationScope: (Sentry, fn) => Sentry.withIsolationScope(() => fn()),
  startNewTrace: (Sentry, fn) => Sentry.startNewTrace(fn),
};

const each = (table, make) => Object.assign({}, ...Object.entries(table).map(([name, item]) => make(name, item)));

/** No two tasks overlap in these, so Sentry alone gets them right. */
export const sequential = {
  "each kind of uncaught error is reported with the task's data": {
    async run(Sentry, { reported }) {
      Sentry.setTag("page", "shop");
      for (const [index, [kind, failure]] of Object.entries(FAILURES).entries()) {
        Sentry.withIsolationScope(() => (label(Sentry, `task ${index}`), failure(kind)));
        await reported(index + 1);
        await ignoredErrorsPassed();
        // Sentry alone leaves a finished task's data on the page, which is what isolation is asked to prevent.
        Sentry.getIsolationScope().clearBreadcrumbs().setContext(`task ${index}`, null);
      }
    },
  },

  "a throw out of a scope in a listener is reported with the task's data": {
    options: { beforeBreadcrumb: (crumb) => (crumb.category ? null : crumb), maxBreadcrumbs: 1 },
    async run(Sentry, { reported }) {
      for (const [index, thrown] of [new Error("x"), "y"].entries()) {
        document.body.addEventListener(`go${index}`, () =>
          Sentry.withIsolationScope(() => {
            label(Sentry);
            throw thrown;
          }),
        );
        document.body.dispatchEvent(new Event(`go${index}`));
        await reported(index + 1);
      }
    },
  },

  "an error that the page catches is reported with the task's data": {
    run: (Sentry) =>
      Sentry.withIsolationScope(async () => (label(Sentry), await tick(), fail())).catch(
        (error) => void Sentry.captureException(error),
      ),
  },

  ...each(STARTERS, (name, start) => ({
    [`a poll from ${name} follows the page's routes and data, and its navigation is the page's`]: {
      async run(Sentry, { navigate, report }) {
        const inPoll = await start(Sentry, startPoll);
        for (const path of ["/cart", "/pay"]) {
          navigate(path);
          label(Sentry, path);
          Sentry.getCurrentScope().setTag("current", path);
          await inPoll(() => Sentry.startSpan({ name: `my poll ${path}` }, () => report(path)));
          await inPoll(() => report(`after ${path}`));
        }
        await inPoll(() => (navigate("/thanks"), report("in the task")));
        report("on the page");
        Sentry.startSpan({ name: "my render" }, () => {});
        // Routers name the route after the navigation has started.
        await inPoll(() => Sentry.getCurrentScope().setTransactionName("/thanks/:id"));
        report("renamed");
        navigate("/home");
        await inPoll(() => report("at home"));
      },
    },
  })),

  "a poll follows the page while tracing is off": {
    options: { tracesSampleRate: undefined },
    async run(Sentry, { navigate, report }) {
      const inPoll = Sentry.startSpan({ name: "my boot" }, startPoll);
      await inPoll(() => report("first"));
      navigate("/cart");
      await inPoll(() => report("second"));
      return inPoll(() => !!Sentry.getActiveSpan());
    },
  },

  "a poll's spans are sent once the span that started it has been": {
    tracing: false,
    async run(Sentry) {
      const inPoll = Sentry.startSpan({ name: "my boot" }, startPoll);
      await inPoll(() => Sentry.startSpan({ name: "my poll" }, () => {}));
    },
  },

  "children of a span that is not sampled are not sent": {
    tracing: false,
    options: { tracesSampler: ({ name }) => name != "my quiet" },
    async run(Sentry) {
      const child = (name) => Sentry.startSpan({ name }, () => {});
      await Sentry.startSpan({ name: "my quiet" }, async () => (await tick(), child("my child")));
      child("my next");
    },
  },

  "a loop that starts each round in the last one's span follows the page": {
    async run(Sentry, { navigate, report }) {
      const end = gate();
      (function round(left) {
        if (!left) return end.open(report("last"));
        if (left == 5) (navigate("/cart"), label(Sentry));
        Sentry.startSpan({ name: "my round" }, () => void setTimeout(round, 0, left - 1));
      })(40);
      await end;
      report("on the page");
    },
  },

  "a route's span that a task ends leaves its sampling decision with the page": {
    tracing: { idleTimeout: 50, instrumentPageLoad: false },
    async run(Sentry, { navigate, report }) {
      navigate("/cart");
      const route = Sentry.getActiveSpan();
      await Sentry.startSpan({ name: "my load" }, () => tick());
      while (route.isRecording()) await tick(10);
      report("later");
      const { sampled, dsc } = Sentry.getCurrentScope().getPropagationContext();
      return [sampled, dsc?.sampled];
    },
  },

  "a span that outlasts its route is sent with the URL at which it started": {
    async run(Sentry, { navigate }) {
      const options = { name: "my upload", parentSpan: null };
      const [inPoll, span] = Sentry.startSpanManual(options, (span) => [startPoll(), span]);
      navigate("/cart");
      await inPoll(() => span.end());
    },
  },

  "a span that has ended can still be chosen as a parent": {
    async run(Sentry, { navigate }) {
      const route = Sentry.getActiveSpan();
      navigate("/cart");
      return Sentry.withActiveSpan(route, async () => (await tick(), Sentry.getActiveSpan() === route));
    },
  },

  "the automatic breadcrumbs of a task are the page's": {
    async run(Sentry, { navigate, report }) {
      await Sentry.withIsolationScope(async () => {
        await fetch("/data");
        console.debug("loaded");
        document.body.click();
        report("in the task");
      });
      await Sentry.withIsolationScope(startPoll)(() => navigate("/cart"));
      report("on the page");
    },
  },

  "a task's breadcrumbs and the page's are in order, and within the limit": {
    options: { maxBreadcrumbs: 5 },
    async run(Sentry, { report }) {
      const inPoll = Sentry.withIsolationScope(startPoll);
      for (const id of range(4)) {
        Sentry.addBreadcrumb({ message: `page ${id}` });
        await inPoll(() => Sentry.addBreadcrumb({ message: `task ${id}` }));
      }
      Sentry.addBreadcrumb({ message: "last" });
      await inPoll(() => report("x"));
    },
  },

  "what the page removes is gone from a poll too": {
    async run(Sentry, { report }) {
      label(Sentry);
      const inPoll = Sentry.withIsolationScope(startPoll);
      Sentry.setUser(null);
      Sentry.setContext("ada", null);
      Sentry.getIsolationScope().clearBreadcrumbs();
      await inPoll(() => report("x"));
    },
    check({ events: [{ user, contexts, breadcrumbs }] }, assert) {
      assert.deepEqual([user, contexts.includes("ada"), breadcrumbs], [undefined, false, []]);
    },
  },

  "a poll gets the processors, attachments and flags that the page adds later": {
    async run(Sentry, { report }) {
      const flags = Sentry.featureFlagsIntegration?.();
      if (flags) Sentry.addIntegration(flags);
      flags?.addFeatureFlag("early", true);
      const inPoll = Sentry.withIsolationScope(startPoll);
      flags?.addFeatureFlag("late", true);
      Sentry.addEventProcessor((event) => ({ ...event, tags: { ...event.tags, processed: true } }));
      Sentry.getCurrentScope().addAttachment({ filename: "log.txt", data: "log" }).setLevel("warning");
      await inPoll(() => report("x"));
    },
  },

  "what a span's timer sets is set for the page": {
    async run(Sentry, { report }) {
      const inPoll = Sentry.startSpan({ name: "my login" }, startPoll);
      await inPoll(() => (label(Sentry), Sentry.getCurrentScope().setTag("current", "set")));
      report("x");
    },
  },

  "a given isolation scope has the page's data": {
    run(Sentry, { report }) {
      label(Sentry);
      return Sentry.withIsolationScope(new Sentry.Scope(), async () => (await fetch("/data"), report("x")));
    },
  },

  "a name that withScope gives is for its own events": {
    run(Sentry, { report }) {
      Sentry.withScope((scope) => (scope.setTransactionName("job"), report("inside")));
      report("outside");
    },
  },

  "the page knows the id of a task's last event, and a task's session is the page's": {
    async run(Sentry) {
      const id = await Sentry.withIsolationScope(() =>
        inTimer(() => (Sentry.startSession(), Sentry.captureException(new Error("x")))),
      );
      await Sentry.flush(5000);
      return [id == Sentry.lastEventId(), Sentry.getIsolationScope().getSession().errors];
    },
  },
};

const IDS = ["ada", "bob", "cy"];

/** Sentry alone mixes these tasks up, so each has a `check` of its own. */
export const overlapping = {
  "each kind of uncaught error is reported with its own task's data": {
    options: { beforeBreadcrumb: (crumb) => (crumb.category ? null : crumb) },
    async run(Sentry, { reported, report }) {
      const turns = Object.entries(FAILURES).map(([kind, failure]) => {
        const turn = gate();
        Sentry.withIsolationScope(async () => {
          label(Sentry, kind);
          Sentry.getCurrentScope().setTag("current", kind);
          await turn;
          return failure(kind);
        });
        return turn;
      });
      for (const [index, turn] of turns.entries()) {
        turn.open();
        await reported(index + 1);
        await ignoredErrorsPassed();
      }
      report("page");
    },
    check({ events }, assert) {
      assert.deepEqual(
        events.map(({ user, tags, breadcrumbs }) => [user, tags.task, tags.current, breadcrumbs.join()].join()),
        [...Object.keys(FAILURES), ""].map((kind) => Array(4).fill(kind).join()),
      );
    },
  },

  "an error in an uncompiled async function that nobody awaits has its task's data in V8, and else the page's": {
    async run(Sentry, { reported }) {
      const inPoll = Sentry.withIsolationScope(() => (label(Sentry), startPoll()));
      Sentry.withIsolationScope(() => (label(Sentry, "bob"), startPoll()));
      await inPoll(() => void (async () => (await tick(), fail()))());
      await reported();
      return /Chrome/.test(navigator.userAgent);
    },
    check: ({ events, result: isV8 }, assert) => assert.strictEqual(events[0].user, isV8 ? "ada" : undefined),
  },

  "an error that leaves a span is reported with that span": {
    async run(Sentry, { reported }) {
      for (const id of IDS) {
        const inner = () => Sentry.startSpan({ name: `my ${id}` }, async () => (await tick(), fail(id)));
        Sentry.startNewTrace(() => Sentry.startSpan({ name: `my click ${id}` }, inner));
      }
      await reported(3);
    },
    check({ events }, assert) {
      assert.sameMembers(
        events.map(({ text, span, trace }) => [text, span, trace].join()),
        IDS.map((id) => `${id},my ${id},my click ${id}`),
      );
    },
  },

  "an error that two tasks share never has the data of the one that handled it": {
    async run(Sentry, { reported }) {
      const shared = tick(5).then(() => fail());
      const task = (id) => Sentry.withIsolationScope(async () => (label(Sentry, id), await shared));
      task("ada").catch(() => {});
      task("bob");
      task("cy").catch(() => {});
      await reported();
    },
    check: ({ events }, assert) => assert.equal(events[0].user, "bob"),
  },

  "a navigation inside a running span is the page's, and that of other tasks": {
    async run(Sentry, { navigate, report }) {
      const moved = gate();
      const other = Sentry.startSpan({ name: "my other" }, async () => (await moved, report("other")));
      await Sentry.startSpan({ name: "my pay" }, async () => (await tick(), navigate("/thanks"), report("pay")));
      moved.open();
      await other;
      report("page");
    },
    check({ events }, assert) {
      assert.deepEqual(
        events.map(({ route, trace }) => [route, trace]),
        Array(3).fill(["/thanks", "route 1"]),
      );
    },
  },

  "a root span that is still running keeps its trace through a navigation": {
    async run(Sentry, { navigate, report }) {
      const upload = Sentry.startSpan({ name: "my upload", parentSpan: null }, async () => {
        await tick();
        Sentry.startSpan({ name: "my part" }, () => report("x"));
      });
      navigate("/cart");
      await upload;
      report("page");
    },
    check({ events, spans }, assert) {
      assert.deepEqual(
        events.map(({ route, trace }) => [route, trace].join()),
        ["/cart,route 0", "/cart,route 1"],
      );
      assert.include(
        spans.find(({ name }) => name == "my part"),
        { parent: "my upload" },
      );
    },
  },

  "a task's tag stays its own when it equals the page's for a while": {
    async run(Sentry, { report }) {
      Sentry.setTag("step", 1);
      const inPoll = Sentry.withIsolationScope(() => (Sentry.setTag("step", 1), startPoll()));
      Sentry.setTag("step", 2);
      await inPoll(() => report("x"));
    },
    check: ({ events }, assert) => assert.equal(events[0].tags.step, 1),
  },

  "the timers of withScope keep its tags, and a scope for another client takes nothing from the page": {
    async run(Sentry, { report }) {
      const widget = new Sentry.Scope();
      const inWidget = Sentry.withScope(widget, startPoll);
      const polls = IDS.map((id) => Sentry.withScope((scope) => (scope.setTag("task", id), startPoll())));
      Sentry.getCurrentScope().setTag("page", "shop");
      for (const [index, inPoll] of polls.entries()) await inPoll(() => report(IDS[index]));
      return inWidget(() => Sentry.getCurrentScope().getScopeData().tags);
    },
    check({ events, result }, assert) {
      assert.deepEqual(
        [result, ...events.map(({ tags }) => tags)],
        [{}, ...IDS.map((task) => ({ task, page: "shop" }))],
      );
    },
  },

  "a scope's promise keeps the methods that a library has added to it": {
    run: (Sentry) => Sentry.withScope(() => Object.assign(tick(), { json: () => 1 })).json(),
    check: ({ result }, assert) => assert.equal(result, 1),
  },

  "the integration's parentSpanIsAlwaysRootSpan is respected": {
    integration: { parentSpanIsAlwaysRootSpan: true },
    run: (Sentry) => Sentry.startSpan({ name: "my outer" }, () => Sentry.startSpan({ name: "my inner" }, () => {})),
    check: ({ spans }, assert) => assert.equal(spans.find(({ name }) => name == "my inner").parent, "route 0"),
  },

  "the SDK's parentSpanIsAlwaysRootSpan is respected where the SDK reveals it": {
    options: { parentSpanIsAlwaysRootSpan: true },
    run: (Sentry) => Sentry.startSpan({ name: "my outer" }, () => Sentry.startSpan({ name: "my inner" }, () => {})),
    check({ spans }, assert, major) {
      assert.equal(spans.find(({ name }) => name == "my inner").parent, major >= 11 ? "route 0" : "my outer");
    },
  },
};
